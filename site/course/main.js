/** The entry point of every page of the course. */

import { startIndex } from "./index.js";
import { startLesson } from "./lesson.js";
import { startSummary } from "./summary.js";

const data = document.getElementById("lesson-data");
const keys = document.getElementById("answer-keys");
if (data) startLesson(JSON.parse(data.textContent ?? ""));
else if (keys) startSummary(JSON.parse(keys.textContent ?? ""));
else if (document.querySelector(".course-index")) startIndex();
