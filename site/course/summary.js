/** The teacher's summary of a class, from its progress files. Whatever a student wrote goes in as text. */

import { download, find, make, messageOf, onFiles } from "./dom.js";
import { count } from "./kit/numbers.js";
import { nameKey, parseProgress } from "./progress.js";

/**
 * @typedef {{key: string, text: string, answers: string[], right: number}} Question
 * @typedef {{name: string, number: number, title: string, steps: string[], questions: Question[]}} Key a lesson
 * @typedef {object} Student
 * @property {string} name the file's, if the student gave none
 * @property {boolean} named whether the student gave one
 * @property {string} file
 * @property {Date} date of the export, or of the file if it is too old to say
 * @property {import("./progress.js").Lessons} lessons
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
    const tables = students.length ? [overview(students, keys, remove)] : [];
    find("#summary").replaceChildren(...tables, ...keys.flatMap((key) => details(students, key)));
  }

  /** @param {Student} student */
  function remove(student) {
    students = students.filter((other) => other !== student);
    show([]);
    find("input", card).focus();
  }

  /** @param {File[]} files */
  async function open(files) {
    const notes = [];
    for (const file of files) {
      try {
        const student = await readStudent(file);
        const same = students.find((other) => isSameStudent(student, other));
        if (!same) {
          students.push(student);
          continue;
        }
        const [latest, other] = student.date > same.date ? [student, same] : [same, student];
        students[students.indexOf(same)] = latest;
        notes.push(
          hasSameWork(student, same)
            ? `${student.file} is a copy of ${same.file}.`
            : `${other.file} is also from ${latest.name}. Only the latest, of ${when(latest)}, is counted.`,
        );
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
 * @param {File} file
 * @returns {Promise<Student>}
 */
async function readStudent(file) {
  const { name, exported, lessons } = parseProgress(await file.text());
  const date = new Date(exported ?? file.lastModified);
  return { name: name.trim() || file.name, named: Boolean(name.trim()), file: file.name, date, lessons };
}

/** @type {(a: Student, b: Student) => boolean} */
const hasSameWork = (a, b) => JSON.stringify(a.lessons) === JSON.stringify(b.lessons);

/** Files with no student's name in them count as one only if they are copies. @type {typeof hasSameWork} */
const isSameStudent = (a, b) => nameKey(a.name) === nameKey(b.name) && ((a.named && b.named) || hasSameWork(a, b));

/** @param {Student} student */
const when = ({ date }) => date.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

/**
 * How far one student got in one lesson.
 * @param {Student} student
 * @param {Key} key
 */
function tally({ lessons }, { name, steps, questions }) {
  const { seen = [], answers = {}, solved = false, code = "", passed, unconfirmed } = lessons[name] ?? {};
  return {
    seen: steps.filter((step) => seen.includes(step)).length,
    answered: questions.filter(({ key }) => key in answers).length,
    right: questions.filter(({ key, right }) => answers[key] === right).length,
    solved: passed !== undefined,
    doubtful: solved && passed === undefined,
    code,
    passed,
    unconfirmed,
    answers,
  };
}

/**
 * "2", or "2, and 1 unconfirmed".
 * @param {{solved: boolean, doubtful: boolean}[]} tallies
 * @param {string} word follows the first number
 */
function countSolved(tallies, word = "") {
  const doubtful = tallies.filter((each) => each.doubtful).length;
  return `${tallies.filter((each) => each.solved).length}${word}${doubtful ? `, and ${doubtful} unconfirmed` : ""}`;
}

/**
 * @param {Student[]} students
 * @param {Key[]} keys
 * @param {(student: Student) => void} remove
 */
function overview(students, keys, remove) {
  const rows = students.map((student) => {
    const all = keys.map((key) => tally(student, key));
    /** @param {"seen" | "answered" | "right"} what */
    const total = (what) => all.reduce((sum, each) => sum + each[what], 0);
    const ariaLabel = `Remove ${student.name}`;
    const button = make("button", { type: "button", ariaLabel, onclick: () => remove(student) }, "Remove");
    const cells = [
      `${total("seen")}`,
      `${total("right")} of ${total("answered")}`,
      countSolved(all),
      when(student),
      button,
    ];
    return make("tr", {}, make("th", { scope: "row" }, student.name), ...cells.map((cell) => make("td", {}, cell)));
  });
  const titles = ["Student", "Steps seen", "Right first time", "Exercises solved", "Exported"];
  const head = make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title)), make("td"));
  return make("div", { className: "scrolls", tabIndex: 0 }, make("table", { ariaLabel: "Students" }, head, ...rows));
}

/**
 * A student's code for one lesson, each text under a heading that says what is known about it.
 * @param {ReturnType<typeof tally> & {name: string}} student
 */
function listings({ name, code, passed, unconfirmed }) {
  const earlier = passed ?? unconfirmed;
  const texts = [
    ["solved, with this code", passed],
    [
      "unconfirmed. An earlier version of the course recorded a pass, but this code may have changed since",
      unconfirmed,
    ],
    [earlier === undefined ? "not solved" : "a later draft, which has not passed", code !== earlier && code],
  ];
  return texts.flatMap(([status, text]) =>
    text
      ? [
          make("p", {}, make("strong", {}, name), `: ${status}`),
          make("pre", { className: "printed", tabIndex: 0 }, text),
        ]
      : [],
  );
}

/**
 * One lesson, if anyone began it: how the class answered each prediction, and everyone's code.
 * @param {Student[]} students
 * @param {Key} key
 */
function details(students, key) {
  const begun = students
    .map((student) => ({ name: student.name, ...tally(student, key) }))
    .filter(({ seen, answered, code, solved, doubtful }) => seen || answered || code || solved || doubtful);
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
  const counts = `${begun.length} began, ${countSolved(begun, " solved")}`;
  const title = make("summary", {}, `${key.number}. ${key.title}: ${counts}`);
  return [make("details", {}, title, ...questions, ...begun.flatMap(listings))];
}

/**
 * One row for each student and lesson.
 * @param {Student[]} students
 * @param {Key[]} keys
 */
function toCsv(students, keys) {
  const counts = ["steps seen", "steps", "answered", "right"];
  const head = ["student", "file", "lesson", "title", ...counts, "solved", "code", "passing code", "exported"];
  const rows = students.flatMap((student) =>
    keys.map((key) => {
      const { seen, answered, right, solved, doubtful, code, passed = "" } = tally(student, key);
      return [
        ...[student.name, student.file, key.number, key.title],
        ...[seen, key.steps.length, answered, right],
        ...[doubtful ? "unconfirmed" : solved, code, passed, student.date.toISOString()],
      ];
    }),
  );
  /** A spreadsheet would run a cell that begins like a formula. @param {unknown} value */
  const cell = (value) =>
    `"${String(value)
      .replace(/^(?=\s*[=+\-@]|[\t\r])/, "'")
      .replaceAll('"', '""')}"`;
  return `\ufeff${[head, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
}
