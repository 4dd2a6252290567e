// Drawing, dragging and selecting on a board, with the mouse, a finger or the keyboard.

/** @import { Board } from "./board.js" */
import { fill, find } from "../../explore/script/elements.js";
import { minus, norm, plus } from "../../explore/script/vectors.js";
import { digits } from "../../explore/script/wording.js";
import { afterWork } from "./busy.js";
import { axesOf, pointUnder, snapped, tidy } from "./grid.js";
import { hitOn, partsInBox } from "./hits.js";
import { pointOf } from "./parts.js";
import { CLICKS, partsAt } from "./tools.js";

const REACH = { mouse: 11, touch: 20 }; // pixels
/** @type {Record<string, number[] | undefined>} */
const CURSOR_KEYS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowDown: [1, -1], ArrowUp: [1, 1] };

/** @typedef {{ pixel: Vector, hit: Hit, step: string, dragged: Pairs<Vector>, last: string }} Press */

export class Gestures {
  /** @param {Board} board @param {Desk} desk */
  constructor(board, desk) {
    this.board = board;
    this.desk = desk;
    /** @type {Press | null} */
    this.press = null;
    /**
     * Where the member that is being drawn starts, and where the keyboard's cursor is.
     * @type {Record<"start" | "cursor", Vector | null>}
     */
    this.points = { start: null, cursor: null };
    const { picture } = board.camera;
    picture.addEventListener("pointerdown", (event) => this.pressed(event));
    picture.addEventListener("pointermove", (event) => this.moved(event));
    picture.addEventListener("pointerup", (event) => this.released(event));
    picture.addEventListener("pointercancel", () => this.cancel());
    picture.addEventListener("pointerleave", () => this.press || this.preview(null));
    picture.addEventListener("contextmenu", (event) => this.points.start && [event.preventDefault(), this.cancel()]);
    picture.addEventListener("keydown", (event) => this.keyed(event), { capture: true });
    // A chain that outlived a change of plane or of view would put a stray member at the next click.
    find("#plane", HTMLElement).addEventListener("change", () => this.cancel());
    window.addEventListener("pointerdown", ({ target }) => {
      if (target instanceof Element && !picture.contains(target) && !target.closest(".zoom")) this.cancel();
    });
  }

  get tool() {
    return document.body.dataset.tool ?? "select";
  }

  get isDrawing() {
    return this.tool === "member" || this.tool === "truss";
  }

  cancel() {
    this.press = this.points.start = null;
    this.preview(null);
  }

  /** @param {PointerEvent} event */
  locate(event) {
    const box = this.board.camera.picture.getBoundingClientRect();
    const pixel = [event.clientX - box.x, event.clientY - box.y];
    const reach = event.pointerType === "touch" ? REACH.touch : REACH.mouse;
    const nodeReach = this.tool === "hinge" ? reach / 2 : reach; // a member's own hinge is drawn close by
    return { pixel, hit: hitOn(this.board, pixel, reach, nodeReach) };
  }

  /** @param {PointerEvent} event */
  pressed(event) {
    const { board, desk } = this;
    board.camera.yields = false;
    this.press = null;
    if (event.button || !event.isPrimary) return;
    const { pixel, hit } = this.locate(event);
    const selecting = this.tool === "select";
    const together = hit.node && desk.selection.nodes.includes(hit.node) ? desk.selection.nodes : partsAt(hit).nodes;
    /** @type {Pairs<Vector>} */
    const dragged = selecting ? together.map((node) => [node, pointOf(desk, node)]) : [];
    const boxing = selecting && board.hasGrid && event.pointerType !== "touch";
    this.press = { pixel, hit, step: `drag ${event.timeStamp}`, dragged, last: "" };
    board.camera.yields = !event.shiftKey && (boxing || dragged.length > 0 || (this.isDrawing && hit.point !== null));
    board.camera.picture.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  moved(event) {
    const { board, press } = this;
    const { pixel, hit } = this.locate(event);
    if (!press) return this.preview(event.buttons ? null : hit.point);
    if (!board.camera.dragged || !board.camera.yields) return;
    if (press.dragged.length) return this.drag(press, pixel);
    if (this.isDrawing) return this.preview(hit.point, press.hit.point);
    const corners = [press.pixel, [pixel[0], press.pixel[1]], pixel, [press.pixel[0], pixel[1]], press.pixel];
    board.gesture.replaceChildren(board.line(corners, "box"));
  }

  /** @param {PointerEvent} event */
  released(event) {
    const { board, press } = this;
    this.press = null;
    if (!press) return;
    const { pixel, hit } = this.locate(event);
    if (!board.camera.dragged) this.click(press.hit, event.shiftKey || event.ctrlKey || event.metaKey);
    else if (board.camera.yields && this.isDrawing) {
      this.draw(press.hit.point, hit.point);
      this.points.start = null;
    } else if (board.camera.yields && !press.dragged.length) this.desk.select(partsInBox(board, press.pixel, pixel));
    this.preview(this.points.start);
  }

  /**
   * Members are drawn in a chain, which a second click on its last point ends.
   * @param {Hit} hit
   * @param {boolean} adding
   */
  click(hit, adding) {
    const act = CLICKS[this.tool];
    if (!this.isDrawing) return afterWork(() => act(this.desk, hit, adding));
    const { start } = this.points;
    this.draw(start, hit.point);
    this.points.start = String(start) === String(hit.point) ? null : hit.point;
  }

  /** @param {Vector | null} start @param {Vector | null} end */
  draw(start, end) {
    if (!start || !end || String(start) === String(end)) return;
    const section = this.desk.model.members.at(-1)?.[1].section ?? null;
    this.desk.edit([{ type: "draw", start, end, section, truss: this.tool === "truss" }]);
  }

  /**
   * The node that is held snaps to the grid, but keeps a coordinate that has hardly changed. The others follow it.
   * @param {Press} press
   * @param {Vector} pixel
   */
  drag(press, pixel) {
    const { sheet, plane, step } = this.board;
    const held = press.hit.point ?? [];
    const through = { normal: plane.normal, level: held[plane.normal] };
    const [from, to] = [press.pixel, pixel].map((each) => pointUnder(sheet, through, each));
    if (!from || !to) return;
    const shift = minus(to, from).map((by, k) => (Math.abs(by) < step / 2 ? 0 : snapped(held[k] + by, step) - held[k]));
    this.shift(press, shift);
    this.preview(plus(held, shift));
  }

  /** @param {Omit<Press, "pixel" | "hit">} press @param {Vector} shift */
  shift(press, shift) {
    const { desk } = this;
    const targets = press.dragged.map(([, point]) => plus(point, shift).map(tidy));
    const others = desk.model.nodes.filter(([name]) => press.dragged.every(([node]) => node !== name));
    const lands = others.some(([, point]) =>
      targets.some((target) => norm(minus(point, target)) < 1e-6 * this.board.step),
    );
    if (lands || String(shift) === (press.last || "0,0,0")) return;
    press.last = String(shift);
    desk.edit(
      press.dragged.map(([node], k) => ({ type: "move", node, to: targets[k] })),
      press.step,
    );
    desk.select({ nodes: press.dragged.map(([node]) => node), members: [] });
  }

  /**
   * Arrows move a cursor over the grid, and Enter clicks there. With Alt they move the selected nodes.
   * @param {KeyboardEvent} event
   */
  keyed(event) {
    const { board, desk, points } = this;
    const [way, sense] = CURSOR_KEYS[event.key] ?? [];
    const isClick = event.key === "Enter" || event.key === " ";
    if (!board.hasGrid || !(isClick || (sense && !event.shiftKey))) return;
    event.preventDefault();
    const axis = axesOf(board.plane, desk.data.up)[way];
    const shift = [0, 1, 2].map((k) => (k === axis ? sense * board.step : 0));
    if (event.altKey) {
      const dragged = desk.model.nodes.filter(([name]) => desk.selection.nodes.includes(name));
      return this.shift({ step: "", dragged, last: "" }, shift);
    }
    points.cursor = plus(points.cursor ?? [0, 0, 0], shift).map((at, k) =>
      k === board.plane.normal ? board.plane.level : snapped(at, board.step),
    );
    if (isClick) this.click(hitOn(board, board.sheet.project(points.cursor), 4), event.shiftKey);
    this.preview(points.cursor);
  }

  /**
   * Mark the point at which a click would act, with the member that it would draw.
   * @param {Vector | null} point
   */
  preview(point, start = this.points.start) {
    const { board } = this;
    const band = point && start ? [board.line([start, point].map(board.sheet.project), "band")] : [];
    board.gesture.replaceChildren(
      ...band,
      ...[start, point].flatMap((each) => (each ? [board.ring(each, 5, "cursor")] : [])),
    );
    const axes = board.hasGrid ? axesOf(board.plane, this.desk.data.up) : [0, 1, 2];
    const words = point ? axes.map((axis) => `${"xyz"[axis]} = ${digits(point[axis], 6)}`) : [];
    if (point && start) words.push(`length ${digits(norm(minus(point, start)))}`);
    fill("#cursor", words.join(", "));
  }
}
