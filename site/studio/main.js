/** Starts the studio: the first picture, then Python. */

import { fetchCatalog, fetchPreloaded, findSample } from "./catalog.js";
import { find } from "./dom.js";
import { connectDownloads } from "./downloads.js";
import { StatusBar } from "./elements/status-bar.js";
import { subjectId } from "./engine.js";
import { listenForFiles, showSamples } from "./intake.js";
import { CompareMode } from "./modes/compare.js";
import { OversizeMode } from "./modes/oversize.js";
import { StepsMode } from "./modes/steps.js";
import { TraceMode } from "./modes/trace.js";
import { TrialMode } from "./modes/trial.js";
import { connectPanel } from "./panel.js";
import { readAddress } from "./settings.js";
import { Source } from "./source.js";
import { Studio } from "./studio.js";
import { PictureViewer } from "./view/picture-viewer.js";
import { wholeTile } from "./view/tiles.js";

/** @import { Catalog } from "./catalog.js" */

const NOTHING_KEPT = "This browser blocks site data, so nothing will be remembered for offline use or a later visit.";

const viewer = find("picture-viewer", PictureViewer);
const statusBar = find("status-bar", StatusBar);

async function start() {
  const [catalog, ...pictures] = await Promise.all([fetchCatalog(), fetchBitmap("before"), fetchBitmap("after")]);
  const { settings, complaint } = readAddress(location.hash, catalog);
  const source = new Source(findSample(catalog, settings.sample) ?? catalog.samples[0]);
  const isFramed = source.sample === catalog.samples[0].name;
  if (isFramed) showFirstPictures(catalog, source, pictures, settings.mode === "compare" ? settings.factor : 0);

  const studio = new Studio({ catalog, settings: { ...settings, sample: source.sample }, viewer, source, isFramed });
  studio.modes = {
    compare: new CompareMode(studio),
    steps: new StepsMode(studio),
    trace: new TraceMode(studio),
    test: new TrialMode(studio),
    oversize: new OversizeMode(studio),
  };
  statusBar.watch(studio);
  showSamples(studio);
  connectPanel(studio);
  connectDownloads(studio);
  addEventListener("hashchange", () => followLink(studio));
  studio.refresh();
  if (complaint) studio.tell({ text: complaint });
  else if (isStorageBlocked()) studio.tell({ text: NOTHING_KEPT });
  return studio;
}

function isStorageBlocked() {
  try {
    return !localStorage; // only asking for it throws
  } catch {
    return true;
  }
}

/** @param {string} name */
async function fetchBitmap(name) {
  return createImageBitmap(await fetchPreloaded(`${name}.webp`));
}

/**
 * The package made these when the site was built, so they need no Python.
 * @param {Catalog} catalog
 * @param {Source} source
 * @param {ImageBitmap[]} pictures
 * @param {number} zoom
 */
function showFirstPictures({ start }, source, [before, after], zoom) {
  viewer.begin(start, null, zoom);
  viewer.left.hold(wholeTile(before, start), subjectId(source, { method: start.against, options: {} }));
  viewer.right.hold(wholeTile(after, start), subjectId(source, { method: start.method, options: {} }));
}

/**
 * A link was pasted into the address bar of the open page. One without a sample keeps the open image.
 * @param {Studio} studio
 */
function followLink(studio) {
  const { settings, complaint } = readAddress(location.hash, studio.catalog);
  studio.change({ ...settings, sample: studio.source.sample });
  const sample = findSample(studio.catalog, settings.sample);
  if (sample && sample.name !== studio.source.sample) {
    const source = new Source(sample);
    studio.open(source, [source]);
  }
  if (complaint) studio.tell({ text: complaint });
}

const started = start().catch((error) => {
  statusBar.showMessage({ text: error.message, isFault: true, actions: { "Try again": () => location.reload() } });
});

listenForFiles(async (files) => {
  const sources = files.map((file) => new Source(file));
  (await started)?.open(sources[0], sources);
});
