/** A figure's controls. Each is a native element, bound to one key of the state. */

import { download, make, messageOf, onFiles, tell } from "../dom.js";
import { richText } from "./colours.js";
import { openOwnImage, ownImages } from "./own-image.js";

/** @typedef {import("./figure.js").State} State */

let groups = 0;

export class Controls {
  #figure;
  #element;
  /** @type {((state: State) => void)[]} */
  #syncs = [];
  /** @type {(() => void)[]} */
  #pauses = [];

  /**
   * @param {import("./figure.js").Figure} figure
   * @param {HTMLElement} element
   */
  constructor(figure, element) {
    this.#figure = figure;
    this.#element = element;
  }

  /**
   * @param {string} key
   * @param {string} label
   * @param {{min: number, max: number, step?: number, format?: (value: number) => string}} options
   */
  slider(key, label, { min, max, step = 1, format = String }) {
    const input = make("input", { type: "range", min: `${min}`, max: `${max}`, step: `${step}` });
    const value = make("span", { className: "value", ariaHidden: "true" });
    input.oninput = () => this.#figure.set({ [key]: input.valueAsNumber });
    this.add(make("label", { className: "slider" }, make("span", {}, ...richText(label)), value, input), (state) => {
      input.value = state[key];
      value.textContent = input.ariaValueText = format(input.valueAsNumber);
    });
    return input;
  }

  /**
   * A row of radio buttons.
   * @param {string} key
   * @param {string} label
   * @param {Record<string, string> | [unknown, string][]} options each value, with its name
   */
  choice(key, label, options) {
    const name = `choice-${++groups}`;
    const row = make("div", { className: "choice", role: "radiogroup", ariaLabel: label });
    for (const [value, text] of Array.isArray(options) ? options : Object.entries(options)) {
      const input = make("input", { type: "radio", name, onchange: () => this.#figure.set({ [key]: value }) });
      row.append(make("label", {}, input, make("span", {}, ...richText(text))));
      this.#syncs.push((state) => {
        input.checked = JSON.stringify(state[key]) === JSON.stringify(value);
      });
    }
    return this.add(make("div", { className: "field" }, make("span", { ariaHidden: "true" }, label), row));
  }

  /**
   * @param {string} key
   * @param {string} label
   */
  toggle(key, label) {
    const input = make("input", { type: "checkbox", onchange: () => this.#figure.set({ [key]: input.checked }) });
    return this.add(make("label", { className: "toggle" }, input, make("span", {}, ...richText(label))), (state) => {
      input.checked = state[key];
    });
  }

  /**
   * @param {string} label
   * @param {(state: State) => State} act returns the change to make
   * @param {{enabled?: (state: State) => boolean}} options
   */
  button(label, act, { enabled = () => true } = {}) {
    const button = make("button", { type: "button" }, label);
    // It is never truly disabled, since that would drop the keyboard's focus on the last press.
    button.onclick = () => enabled(this.#figure.state) && this.#figure.set(act(this.#figure.state));
    return this.add(button, (state) => {
      button.ariaDisabled = String(!enabled(state));
    });
  }

  /**
   * Buttons that add to a count, such as "once" beside "100 times".
   * @param {string} key
   * @param {Record<string, number>} amounts each button's label, with what it adds
   * @param {{max: number}} options
   */
  counter(key, amounts, { max }) {
    for (const [label, amount] of Object.entries(amounts)) {
      const next = (/** @type {State} */ state) => Math.max(0, Math.min(state[key] + amount, max));
      this.button(label, (state) => ({ [key]: next(state) }), { enabled: (state) => next(state) !== state[key] });
    }
  }

  /**
   * Play, pause, single steps and a slider over the frames 0 to `last`. It never starts by itself.
   * @param {string} key
   * @param {string} label
   * @param {{last: (result: any) => number, perSecond?: number}} options
   */
  player(key, label, { last, perSecond = 2 }) {
    const figure = this.#figure;
    const end = () => last(figure.result);
    const now = () => Math.min(figure.state[key], end());
    const play = make("button", { type: "button", className: "play" }, "Play");
    let session = 0;
    const pause = () => {
      session++;
      play.textContent = "Play";
    };
    play.onclick = async () => {
      if (play.textContent === "Pause") return pause();
      const mine = ++session;
      play.textContent = "Pause";
      const rate = matchMedia("(prefers-reduced-motion: reduce)").matches ? Math.min(perSecond, 1) : perSecond;
      for (let frame = now() < end() ? now() + 1 : 0; mine === session; frame++) {
        figure.set({ [key]: frame });
        const [computed] = await Promise.all([figure.settled(), new Promise((done) => setTimeout(done, 1000 / rate))]);
        if (mine === session && (!computed || frame >= end() || !play.offsetParent)) pause();
      }
    };
    this.#pauses.push(pause);
    this.#syncs.push(() => {
      input.max = `${end()}`;
    });
    const [back, forward] = [-1, 1].map((way) =>
      this.button(way < 0 ? "‹" : "›", () => ({ [key]: now() + way }), {
        enabled: () => now() + way >= 0 && now() + way <= end(),
      }),
    );
    [back.ariaLabel, forward.ariaLabel] = ["Step back", "Step forward"];
    const input = this.slider(key, label, { min: 0, max: end(), format: (frame) => `${frame} of ${end()}` });
    for (const control of [back, forward]) control.addEventListener("click", pause);
    input.addEventListener("input", pause);
    this.add(make("div", { className: "player" }, play, back, forward, input.parentElement ?? input));
  }

  /**
   * A list of pictures, and a button for the student's own. The state holds what `load_picture` takes.
   * @param {string} key
   * @param {string[]} names of files in figures/pictures
   */
  picture(key, names) {
    const select = make("select", {}, ...names.map((name) => new Option(name[0].toUpperCase() + name.slice(1), name)));
    // The student's own follow the named ones, and are told apart by their places in the list.
    const chosen = () => ownImages[select.selectedIndex - names.length];
    select.onchange = () => this.#figure.set({ [key]: chosen()?.address ?? select.value });
    const note = make("p", { className: "picture-note muted", hidden: true });
    const field = this.add(make("label", { className: "field" }, make("span", {}, "Picture"), select), (state) => {
      for (const { name } of ownImages.slice(select.length - names.length)) select.add(new Option(name));
      select.selectedIndex = [...names, ...ownImages.map(({ address }) => address)].indexOf(state[key]);
      tell(note, chosen()?.note ?? "");
    });
    const button = this.files("Use your own image", { accept: "image/*" }, async ([file]) => ({
      [key]: await openOwnImage(file),
    }));
    this.add(make("div", { className: "pair" }, field, button));
    this.#element.after(note);
  }

  /**
   * A button that opens files. An error that `receive` throws is shown under the figure.
   * @param {string} label
   * @param {{accept: string, multiple?: boolean}} options
   * @param {(files: File[]) => Promise<State>} receive returns the change to make
   */
  files(label, options, receive) {
    const input = make("input", { type: "file", className: "visually-hidden", ...options });
    onFiles(input, (files) =>
      receive(files).then(
        (change) => this.#figure.set(change),
        (error) => this.#figure.warn(messageOf(error)),
      ),
    );
    return this.add(make("label", { className: "button" }, label, input));
  }

  /**
   * A button that saves text from the result.
   * @param {string} label
   * @param {{name: (state: State) => string, type: string}} file
   * @param {(result: any) => string} text
   */
  download(label, { name, type }, text) {
    const onclick = async () =>
      (await this.#figure.settled()) && download(name(this.#figure.state), text(this.#figure.result), type);
    return this.add(make("button", { type: "button", onclick }, label));
  }

  /**
   * A table of the result. Cells may be bold or coloured, like a readout.
   * @param {string} label
   * @param {(result: any) => string[][]} cells its heading, then its rows
   */
  table(label, cells) {
    const table = make("table", { ariaLabel: label });
    return this.add(make("div", { className: "scrolls", tabIndex: 0 }, table), () => {
      const rows = cells(this.#figure.result).map((row, index) =>
        make("tr", {}, ...row.map((cell) => make(index ? "td" : "th", {}, ...richText(cell)))),
      );
      table.replaceChildren(...rows);
    });
  }

  /**
   * Add any element.
   * @template {HTMLElement} Kind
   * @param {Kind} element
   * @param {(state: State) => void} [sync] runs at each drawing, to bring it up to date
   */
  add(element, sync) {
    if (sync) this.#syncs.push(sync);
    return this.#element.appendChild(element);
  }

  sync() {
    for (const sync of this.#syncs) sync(this.#figure.state);
  }

  pause() {
    for (const pause of this.#pauses) pause();
  }
}
