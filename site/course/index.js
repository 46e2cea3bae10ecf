/** The list of lessons: how far the student is in each, and their progress as a file. */

import { find, findAll, messageOf, onFiles } from "./dom.js";
import { Progress, parseProgress } from "./progress.js";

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
  find("#export").onclick = () => progress.export();
  find("#erase").onclick = () => {
    if (!confirm("Erase your place, answers and code in every lesson?")) return;
    progress.erase();
    report("Your progress has been erased.");
  };
  onFiles(find("#import"), async ([file]) => {
    try {
      const { name, lessons: incoming } = parseProgress(await file.text());
      const clashes = progress.clashes(incoming);
      if (clashes.length && !confirm(`This replaces the work that you have here in: ${clashes.join(", ")}. Go on?`)) {
        return report("Nothing was imported.");
      }
      progress.merge(incoming);
      progress.name ||= name;
      report(`Imported ${file.name}.`);
    } catch (error) {
      report(`Nothing was imported: ${file.name} ${messageOf(error)}.`);
    }
  });
  showStandings(progress);
  addEventListener("pageshow", () => showStandings(progress));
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
