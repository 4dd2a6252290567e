// What lies under the pointer, or inside a box, in a picture of the frame.

/** @import { Board } from "./board.js" */
import { trackOf } from "../../explore/script/frame-picture.js";
import { distanceToSegment, minus, nearestFraction, norm, plus } from "../../explore/script/vectors.js";
import { pointUnder, snapped } from "./grid.js";

/**
 * A node comes before a member, and a member before the grid.
 * @param {Board} board
 * @param {Vector} pixel
 * @param {number} reach in pixels
 * @param {number} [nodeReach]
 * @returns {Hit}
 */
export function hitOn(board, pixel, reach, nodeReach = reach) {
  const { sheet, camera } = board;
  const joints = camera.data.joints.filter((joint) => camera.shows(joint.point));
  const joint = nearest(joints, ({ point }) => norm(minus(sheet.project(point), pixel)), nodeReach);
  if (joint) return { node: joint.name, point: joint.point };
  const members = camera.data.members.flatMap((member, k) => (member.points.every(camera.shows) ? [k] : []));
  /** @type {(index: number) => number} */
  const distance = (index) => {
    const { points } = trackOf(sheet, camera.data, index);
    return Math.min(...points.slice(1).map((point, k) => distanceToSegment(pixel, points[k], point)));
  };
  const index = nearest(members, distance, 0.7 * reach);
  if (index !== undefined) return hitOnMember(board, camera.data.members[index], pixel);
  const point = board.hasGrid ? pointUnder(sheet, board.plane, pixel) : null;
  return {
    point: point?.map((value, axis) => (axis === board.plane.normal ? value : snapped(value, board.step))) ?? null,
  };
}

/**
 * Its point is where the member crosses the grid line that is nearest. An arc has none.
 * @type {(board: Board, member: Member, pixel: Vector) => Hit}
 */
function hitOnMember({ sheet, camera, step }, member, pixel) {
  const [start, end] = member.joints.map((joint) => camera.data.joints[joint].point);
  const [chord, fraction] = [minus(end, start), nearestFraction(pixel, sheet.project(start), sheet.project(end))];
  const axis = chord.map(Math.abs).indexOf(Math.max(...chord.map(Math.abs)));
  const onGrid = (snapped(start[axis] + fraction * chord[axis], step) - start[axis]) / chord[axis];
  const point = member.axes.length > 1 ? null : plus(start, chord, Math.min(Math.max(onGrid, 0), 1));
  return { member: member.name, end: fraction < 0.5 ? "start" : "end", point };
}

/**
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => number} distanceOf
 * @param {number} reach
 */
function nearest(things, distanceOf, reach) {
  const distances = things.map(distanceOf);
  const least = Math.min(...distances);
  return least <= reach ? things[distances.indexOf(least)] : undefined;
}

/**
 * The nodes between two corners, and the members that have both ends there.
 * @type {(board: Board, corner: Vector, opposite: Vector) => Parts}
 */
export function partsInBox({ sheet, camera }, corner, opposite) {
  const { joints, members } = camera.data;
  const inside = joints.map(
    ({ point }) =>
      camera.shows(point) && sheet.project(point).every((at, k) => (at - corner[k]) * (at - opposite[k]) <= 0),
  );
  return {
    nodes: joints.filter((_, k) => inside[k]).map(({ name }) => name),
    members: members.filter((member) => member.joints.every((k) => inside[k])).map(({ name }) => name),
  };
}
