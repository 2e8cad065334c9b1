import { button, create, element, input } from "./elements.js";

/** In milliseconds. A long solution plays faster, so as to take about `WHOLE_PLAY`. */
const SLOWEST_MOVE = 280;
const FASTEST_MOVE = 16;
const WHOLE_PLAY = 30000;
/** In pixels: a letter of a move, and the room round the move. */
const LETTER_WIDTH = 9;
const MOVE_MARGIN = 10;

/** @param {string} move */
const labelOf = (move) => (move.length > 1 ? `${move[0]}${move.length}` : move);

/** Steps through a solution, by its buttons, its slider and the keyboard. */
export class Player {
  /** @param {() => void} onStep Called whenever the position changes. */
  constructor(onStep) {
    this.onStep = onStep;
    /** @type {string[]} The blank's steps in each move. */
    this.moves = [];
    /** In pixels; every move is drawn as wide as the widest. */
    this.moveWidth = LETTER_WIDTH;
    this.position = 0;
    /** Zero while paused. */
    this.timer = 0;
    /** @type {Record<string, () => void>} */
    this.keys = {
      Home: (button("first").onclick = () => this.jump(0)),
      ArrowLeft: (button("previous").onclick = () => this.jump(this.position - 1)),
      " ": (button("play").onclick = () => this.toggle()),
      ArrowRight: (button("next").onclick = () => this.jump(this.position + 1)),
      End: (button("last").onclick = () => this.jump(this.moves.length)),
    };
    input("position").oninput = () => this.jump(input("position").valueAsNumber);
    new ResizeObserver(() => this.drawLetters()).observe(element("moves"));
  }

  /** The moves made so far. */
  get played() {
    return this.moves.slice(0, this.position).join("");
  }

  /** @param {string[]} moves Empty if there is no solution to show. */
  load(moves) {
    this.moves = moves;
    const letters = moves.reduce((most, move) => Math.max(most, labelOf(move).length), 1);
    this.moveWidth = letters * LETTER_WIDTH + MOVE_MARGIN;
    element("moves").style.setProperty("--move-width", `${this.moveWidth}px`);
    this.jump(0);
  }

  /** @param {number} position */
  jump(position) {
    this.pause();
    this.show(position);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    element("board").style.removeProperty("--glide");
  }

  toggle() {
    if (this.timer) {
      this.jump(this.position);
      return;
    }
    const pace = Math.max(FASTEST_MOVE, Math.min(SLOWEST_MOVE, WHOLE_PLAY / this.moves.length));
    element("board").style.setProperty("--glide", `${pace / 2}ms`);
    this.timer = setInterval(() => this.show(this.position + 1), pace);
    this.show(this.position === this.moves.length ? 0 : this.position + 1);
  }

  /** @param {number} position */
  show(position) {
    const { length } = this.moves;
    this.position = Math.max(0, Math.min(position, length));
    if (this.position === length) this.pause();
    button("first").disabled = button("previous").disabled = this.position === 0;
    button("last").disabled = button("next").disabled = this.position === length;
    button("play").disabled = length === 0;
    button("play").textContent = this.timer ? "Pause" : "Play";
    Object.assign(input("position"), { max: length, value: this.position, disabled: length === 0 });
    element("solution-keys").hidden = length === 0;
    element("sliding-keys").hidden = length > 0;
    this.drawLetters();
    this.onStep();
  }

  /** Draws as many moves round the position as fit. A solution may have 100,000. */
  drawLetters() {
    const count = Math.floor(element("moves").clientWidth / this.moveWidth);
    const centred = this.position - Math.floor(count / 2);
    const start = Math.max(0, Math.min(centred, this.moves.length - count));
    const letters = this.moves.slice(start, start + count).map((move, index) => {
      const ahead = start + index - this.position;
      return create("span", labelOf(move), ahead < 0 ? "done" : ahead === 0 ? "next" : "");
    });
    element("moves").replaceChildren(...letters);
  }
}
