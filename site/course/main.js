/** The entry point of every page of the course. */

import { startIndex } from "./index.js";
import { startLesson } from "./lesson.js";

const data = document.getElementById("lesson-data");
if (data) startLesson(JSON.parse(data.textContent ?? ""));
else if (document.querySelector(".course-index")) startIndex();
