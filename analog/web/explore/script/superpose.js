// Weighted sums of the embedded runs. This is all the arithmetic that the page does on the frame.

/**
 * A function from the runs' weights to their sum.
 * @param {Data} data
 * @returns {Mixer}
 */
export function mixerOf(data) {
  const readings = new Float64Array(bytesOf(data.readings));
  const drawn = new Float32Array(bytesOf(data.drawn));
  return (given) => {
    const weights = Array.from({ length: data.runs }, (_, run) => given[run] ?? 0);
    return { weights, read: summing(readings, weights, 1e-10), drawn: summing(drawn, weights, 1e-6) };
  };
}

/** @param {string} base64 */
function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes.buffer;
}

/**
 * @param {Float64Array | Float32Array} rows
 * @param {number[]} weights
 * @param {number} roundOff the share of its terms below which a sum is zero
 * @returns {(ref: Ref) => number}
 */
function summing(rows, weights, roundOff) {
  return (ref) => {
    if (!ref) return 0;
    const first = (Math.abs(ref) - 1) * weights.length;
    let sum = 0;
    let size = 0;
    for (let run = 0; run < weights.length; run++) {
      const term = weights[run] * rows[first + run];
      sum += term;
      size += Math.abs(term);
    }
    return Math.abs(sum) > roundOff * size ? Math.sign(ref) * sum : 0;
  };
}

/**
 * The sways at which every prop is slack: each case's own, times its factor.
 * @param {Data} data
 * @param {number[]} factors
 */
export function slackSways(data, factors) {
  return data.sways.map((sway) => sway.targets.reduce((sum, target, k) => sum + target * factors[k], 0));
}

/**
 * The mix's peaks, but no less than `least`: a picture keeps its scale until it would overflow.
 * @param {Data} data
 * @param {Mix} mix
 * @param {Peaks} [least]
 * @returns {Peaks}
 */
export function peaksOf(data, mix, least) {
  /** @type {(refs: Ref[], read: (ref: Ref) => number, floor?: number) => number} */
  const peak = (refs, read, floor = 0) => refs.reduce((most, ref) => Math.max(most, Math.abs(read(ref))), floor);
  const deflections = data.members.flatMap((member) => member.deflections.flat());
  const stations = data.members.flatMap((member) => member.sectionForces);
  /** @type {(first: number, stop: number) => Ref[]} */
  const inSections = (first, stop) => stations.flatMap((refs) => refs.slice(first, stop));
  const translations = data.joints.flatMap((joint) => joint.ownMoved.slice(0, 3));
  const rotations = data.joints.flatMap((joint) => joint.ownMoved.slice(3));
  const forces = data.sways.map((sway) => sway.force);
  return {
    deflection: peak(deflections, mix.drawn, least?.deflection),
    moment: peak(inSections(3, 6), mix.drawn, least?.moment),
    shear: peak(inSections(1, 3), mix.drawn, least?.shear),
    tension: peak(inSections(0, 1), mix.drawn, least?.tension),
    translation: peak(translations, mix.read, least?.translation),
    rotation: peak(rotations, mix.read, least?.rotation),
    propForce: peak(forces, mix.read, least?.propForce),
  };
}
