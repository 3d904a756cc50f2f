// The largest clusters: which they are, and their colours.

/** @import {SeenEvent} from './types.js' */
/** @typedef {{id: string, events: SeenEvent[], hue: string}} Cluster */

const HUES = ['c0', 'c1', 'c2', 'c3', 'c4', 'c5'];

/** A cluster keeps its colour for as long as it stays among the largest. @type {Map<string, string>} */
let hueById = new Map();

/** @param {SeenEvent[]} events oldest first @returns {Cluster[]} largest first */
export function largestClusters(events) {
  /** @type {Map<string, SeenEvent[]>} */
  const members = new Map();
  for (const event of events) {
    if (event.cluster === undefined) continue;
    if (!members.get(event.cluster)?.push(event)) members.set(event.cluster, [event]);
  }
  const largest = [...members]
    .filter(([, each]) => each.length > 1)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, HUES.length);
  const free = HUES.filter((hue) => !largest.some(([id]) => hueById.get(id) === hue));
  const clusters = largest.map(([id, each]) => ({ id, events: each, hue: hueById.get(id) ?? free.shift() ?? 'loose' }));
  hueById = new Map(clusters.map(({ id, hue }) => [id, hue]));
  return clusters;
}

/** @param {Cluster[]} clusters @returns {(event: SeenEvent) => string} */
export const hues = (clusters) => (event) => clusters.find(({ id }) => id === event.cluster)?.hue ?? 'loose';
