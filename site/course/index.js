/** The list of lessons: how far the student is in each, and their progress as a file. */

import { find, findAll, messageOf, onFiles } from "./dom.js";
import { nameKey, Progress, parseProgress } from "./progress.js";

export function startIndex() {
  const progress = new Progress();
  const status = find("#progress [role=status]");
  /** @type {HTMLInputElement} */
  const student = find("#student");
  student.value = progress.name;
  student.oninput = () => {
    progress.name = student.value;
  };
  /** @param {string} message */
  const report = (message) => {
    status.textContent = message;
    student.value = progress.name;
    showStandings(progress);
  };
  for (const button of findAll(".export")) {
    button.onclick = () => {
      progress.export();
      student.value = progress.name;
    };
  }
  find("#erase").onclick = () => {
    if (!confirm("Erase your place, answers and code in every lesson?")) return;
    progress.replace({ name: "", lessons: {} });
    report("Your progress has been erased.");
  };
  onFiles(find("#import"), async ([file]) => {
    try {
      const incoming = parseProgress(await file.text());
      const conflict = describeConflict(progress, incoming, file.name);
      const choice = conflict ? await askHowToImport(conflict) : "merge";
      if (choice === "merge") progress.merge(incoming);
      else if (choice === "replace") progress.replace(incoming);
      else return report("Nothing was imported.");
      report(`Imported ${file.name}.`);
    } catch (error) {
      report(`Nothing was imported: ${file.name} ${messageOf(error)}.`);
    }
  });
  showStandings(progress);
  addEventListener("pageshow", () => showStandings(progress));
}

/**
 * Why the student must be asked before a file is imported: it may be someone else's, or it would replace work.
 * @param {Progress} progress
 * @param {import("./progress.js").Work} incoming
 * @param {string} file
 * @returns {string} empty if there is no reason
 */
function describeConflict(progress, incoming, file) {
  const worked = Object.values(progress.all()).some(
    ({ answers = {}, code, kept }) => Object.keys(answers).length || code || kept,
  );
  const [ours, theirs] = [progress.name, incoming.name].map((name) => name.trim() || "someone who gave no name");
  const strangers = nameKey(ours) !== nameKey(theirs) && (worked || (progress.name.trim() && incoming.name.trim()));
  const cards = findAll("[data-lesson]");
  const clashes = progress.clashes(incoming.lessons).map((name) => {
    const card = cards.find(({ dataset }) => dataset.lesson === name);
    return card ? `lesson ${card.dataset.number}` : name;
  });
  const sentences = [
    strangers && `This browser holds the progress of ${ours}, and ${file} holds that of ${theirs}.`,
    clashes.length && `The file's answers or code differ from those here in ${clashes.join(", ")}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/**
 * @param {string} conflict
 * @returns {Promise<string>} "replace", "merge", or "" to cancel
 */
function askHowToImport(conflict) {
  /** @type {HTMLDialogElement} */
  const dialog = find("#import-choice");
  find("#import-conflict").textContent = conflict;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/** @param {Progress} progress */
function showStandings(progress) {
  const cards = findAll("[data-lesson]").map((card) => {
    const { seen = [], steps = Number(card.dataset.steps), solved } = progress.of(card.dataset.lesson ?? "");
    const read = seen.length >= steps;
    const parts = [read ? "Read" : seen.length && `${seen.length} of ${steps} steps`, solved && "exercise solved"];
    find(".standing", card).textContent = parts.filter(Boolean).join(", ");
    card.classList.toggle("finished", Boolean(read && solved));
    return { card, read, begun: seen.length > 0 };
  });
  const latest = cards.findLastIndex(({ begun }) => begun);
  const next =
    cards.slice(Math.max(latest, 0)).find(({ read }) => !read) ?? cards.find(({ read }) => !read) ?? cards[0];
  if (!next) return;
  Object.assign(find("#resume"), {
    href: `${next.card.dataset.lesson}/`,
    textContent: `${latest < 0 ? "Start" : "Carry on"} with lesson ${next.card.dataset.number}`,
  });
}
