// A picture of the frame that can be drawn on: the explore page's, with a grid under it and the editor's marks over it.

import { Camera } from "../../explore/script/camera.js";
import { svg } from "../../explore/script/elements.js";
import { drawFrame, trackOf } from "../../explore/script/frame-picture.js";
import { pathOf, Sheet } from "../../explore/script/sheet.js";
import { bounds, plus } from "../../explore/script/vectors.js";
import { gridOn } from "./grid.js";

const MECHANISM_SHARE = 0.12; // of a typical member, for the largest movement
const SWAYING = { attributeName: "d", dur: "2.4s", repeatCount: "indefinite", calcMode: "spline" };
const EASED = "0.4 0 0.6 1; 0.4 0 0.6 1";

export class Board {
  /**
   * @param {string} figure its selector
   * @param {Data} data
   * @param {boolean} hasGrid whether it shows the plane that is drawn in, rather than a view that turns
   * @param {() => void} changed
   */
  constructor(figure, data, hasGrid, changed) {
    this.camera = new Camera(figure, data, !hasGrid, changed);
    this.hasGrid = hasGrid;
    this.sheet = new Sheet([0, 0], (point) => point);
    /** @type {Plane} */
    this.plane = { normal: 1, level: 0 };
    this.step = 1;
    /** The selection and the parts that a message names lie under the frame, and a gesture's marks over it. */
    this.marks = svg("g");
    this.gesture = svg("g", { class: "gesture" });
  }

  /**
   * @param {Scene} scene
   * @param {(point: Vector) => boolean} hasHandle whether a node is to be dragged in this picture
   * @param {Vector[] | null | undefined} motion
   */
  draw(scene, hasHandle, motion) {
    const { camera } = this;
    camera.places.clear();
    this.sheet = drawFrame(camera, scene);
    const handles = scene.data.joints
      .filter(({ point }) => hasHandle(point))
      .map(({ name, point }) => {
        const [cx, cy] = this.sheet.project(point);
        return svg("circle", { cx, cy, r: 9, class: "handle", "data-node": name });
      });
    camera.picture.prepend(
      this.hasGrid ? gridOn(this.sheet, this.plane, scene.data.up, this.step) : this.planeInSpace(),
      this.marks,
    );
    camera.picture.append(...(motion ? this.mechanism(motion) : []), ...handles, this.gesture);
  }

  /** The plane in which one draws, as wide as the frame. */
  planeInSpace() {
    const { normal, level } = this.plane;
    const box = bounds(this.camera.extent ?? [[0, 0, 0]]);
    const first = normal ? 0 : 1;
    const corners = [0, 1, 2, 3].map((corner) =>
      [0, 1, 2].map((axis) => (axis === normal ? level : box[((axis === first ? corner + 1 : corner) >> 1) % 2][axis])),
    );
    return this.line([...corners, corners[0]].map(this.sheet.project), "plane");
  }

  /** @param {Record<string, Parts>} byStyle */
  mark(byStyle) {
    const { data, shows } = this.camera;
    const marks = Object.entries(byStyle).flatMap(([style, { nodes, members }]) => [
      ...data.members.flatMap(({ name, points }, k) =>
        members.includes(name) && points.every(shows) ? [this.line(trackOf(this.sheet, data, k).points, style)] : [],
      ),
      ...data.joints.flatMap(({ name, point }) =>
        nodes.includes(name) && shows(point) ? [this.ring(point, 13, style)] : [],
      ),
    ]);
    this.marks.replaceChildren(...marks);
  }

  /** @param {Vector[]} pixels @param {string} style */
  line(pixels, style) {
    return svg("path", { d: pathOf(pixels), class: style });
  }

  /** @param {Vector} point @param {number} r @param {string} style */
  ring(point, r, style) {
    const [cx, cy] = this.sheet.project(point);
    return svg("circle", { cx, cy, r, class: style });
  }

  /**
   * The members swinging to and fro, or standing at one extreme if motion is not wanted.
   * @param {Vector[]} motion
   */
  mechanism(motion) {
    const { data, shows } = this.camera;
    const members = data.members.filter((member) => member.points.every(shows));
    /** @type {(joint: number, sense: number) => Vector} */
    const moved = (joint, sense) =>
      this.sheet.project(plus(data.joints[joint].point, motion[joint], sense * MECHANISM_SHARE * data.typicalLength));
    const [forth, back] = [1, -1].map((sense) =>
      members.map(({ joints }) => pathOf(joints.map((joint) => moved(joint, sense)))).join(""),
    );
    const swaying = svg("animate", { ...SWAYING, keySplines: EASED, values: [forth, back, forth].join(";") });
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    return members.length ? [svg("path", { d: forth, class: "mechanism" }, isStill ? "" : swaying)] : [];
  }
}
