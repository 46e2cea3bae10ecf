/** The teacher's summary of a class, from its progress files. Whatever a student wrote goes in as text. */

import { download, find, make, messageOf, onFiles } from "./dom.js";
import { count } from "./kit/numbers.js";
import { parseProgress } from "./progress.js";

/**
 * @typedef {{key: string, text: string, answers: string[], right: number}} Question
 * @typedef {{name: string, number: number, title: string, steps: string[], questions: Question[]}} Key a lesson
 * @typedef {import("./progress.js").Work & {file: string}} Student
 */

/** @param {Key[]} keys */
export function startSummary(keys) {
  const card = find("#class");
  const [save, clear, problems] = ["#save-summary", "#clear-summary", ".notice"].map((name) => find(name, card));
  /** @type {Student[]} */
  let students = [];

  /** @param {string[]} notes on the files that were left out */
  function show(notes) {
    students.sort((a, b) => a.name.localeCompare(b.name));
    find("[role=status]", card).textContent = students.length ? `${count(students.length, "student")}.` : "";
    problems.replaceChildren(...notes.map((note) => make("li", {}, note)));
    problems.hidden = !notes.length;
    save.hidden = clear.hidden = !students.length;
    const parts = students.length ? [overview(students, keys), ...keys.flatMap((key) => details(students, key))] : [];
    find("#summary").replaceChildren(...parts);
  }

  /** @param {File[]} files */
  async function open(files) {
    const notes = [];
    for (const file of files) {
      try {
        const { name, lessons } = parseProgress(await file.text());
        const student = { name: name.trim() || file.name, lessons, file: file.name };
        const same = students.find(
          (other) => other.name === student.name && JSON.stringify(other.lessons) === JSON.stringify(lessons),
        );
        if (same) notes.push(`${file.name} is a copy of ${same.file}.`);
        else students.push(student);
      } catch (error) {
        notes.push(`${file.name} ${error instanceof DOMException ? "could not be read" : messageOf(error)}.`);
      }
    }
    show(notes);
  }

  onFiles(find("input", card), open);
  // A drop anywhere on the page counts, since one that missed would replace the page by the file.
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    card.scrollIntoView({ block: "nearest" });
    open([...(event.dataTransfer?.files ?? [])]);
  });
  save.onclick = () => download("erdlite-class.csv", toCsv(students, keys), "text/csv");
  clear.onclick = () => {
    students = [];
    show([]);
  };
}

/**
 * How far one student got in one lesson.
 * @param {Student} student
 * @param {Key} key
 */
function tally({ lessons }, { name, steps, questions }) {
  const { seen = [], answers = {}, solved = false, code = "" } = lessons[name] ?? {};
  return {
    seen: steps.filter((step) => seen.includes(step)).length,
    answered: questions.filter(({ key }) => key in answers).length,
    right: questions.filter(({ key, right }) => answers[key] === right).length,
    solved,
    code,
    answers,
  };
}

/**
 * @param {Student[]} students
 * @param {Key[]} keys
 */
function overview(students, keys) {
  const rows = students.map((student) => {
    const all = keys.map((key) => tally(student, key));
    /** @param {"seen" | "answered" | "right" | "solved"} what */
    const total = (what) => all.reduce((sum, each) => sum + Number(each[what]), 0);
    const cells = [`${total("seen")}`, `${total("right")} of ${total("answered")}`, `${total("solved")}`];
    return make("tr", {}, make("th", { scope: "row" }, student.name), ...cells.map((cell) => make("td", {}, cell)));
  });
  const titles = ["Student", "Steps seen", "Right first time", "Exercises solved"];
  const head = make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title)));
  return make("table", { ariaLabel: "Students" }, head, ...rows);
}

/**
 * One lesson, if anyone began it: how the class answered each prediction, and everyone's code.
 * @param {Student[]} students
 * @param {Key} key
 */
function details(students, key) {
  const begun = students
    .map((student) => ({ name: student.name, ...tally(student, key) }))
    .filter(({ seen, answered, code }) => seen || answered || code);
  if (!begun.length) return [];
  const questions = key.questions.flatMap(({ key: step, text, answers, right }) => {
    const options = answers.map((answer, index) => {
      const votes = begun.filter((student) => student.answers[step] === index).length;
      return make(
        "li",
        { className: index === right ? "green" : "" },
        `${votes} chose “${answer}”${index === right ? " (right)" : ""}`,
      );
    });
    return [make("p", {}, text), make("ul", {}, ...options)];
  });
  const listings = begun
    .filter(({ code }) => code)
    .flatMap(({ name, code, solved }) => [
      make("p", { className: "eyebrow" }, `${name}: ${solved ? "solved" : "not solved"}`),
      make("pre", { className: "printed", tabIndex: 0 }, code),
    ]);
  const solved = begun.filter((student) => student.solved).length;
  const title = make("summary", {}, `${key.number}. ${key.title}: ${begun.length} began, ${solved} solved`);
  return [make("details", {}, title, ...questions, ...listings)];
}

/**
 * One row for each student and lesson.
 * @param {Student[]} students
 * @param {Key[]} keys
 */
function toCsv(students, keys) {
  const head = ["student", "file", "lesson", "title", "steps seen", "steps", "answered", "right", "solved", "code"];
  const rows = students.flatMap((student) =>
    keys.map((key) => {
      const { seen, answered, right, solved, code } = tally(student, key);
      return [student.name, student.file, key.number, key.title, seen, key.steps.length, answered, right, solved, code];
    }),
  );
  /** A spreadsheet would run a cell that begins like a formula. @param {unknown} value */
  const cell = (value) =>
    `"${String(value)
      .replace(/^(?=\s*[=+\-@]|[\t\r])/, "'")
      .replaceAll('"', '""')}"`;
  return `\ufeff${[head, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
