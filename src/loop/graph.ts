/** A directed graph: for each node, the nodes that it feeds. */
export type Graph = readonly (readonly number[])[];

export function reversed(graph: Graph): Graph {
  const feeders: number[][] = graph.map(() => []);
  graph.forEach((targets, node) => targets.forEach((target) => feeders[target].push(node)));
  return feeders;
}

/** The nodes that can be reached from `starts` without entering `seen`, to which they are added. */
export function reachable(
  graph: Graph,
  starts: readonly number[],
  seen = new Set<number>(),
): number[] {
  const found = starts.filter((node) => !seen.has(node) && seen.add(node));
  for (const node of found) {
    for (const next of graph[node]) if (!seen.has(next) && seen.add(next)) found.push(next);
  }
  return found;
}

/** The strongly connected components, each before any that it feeds (Kosaraju's algorithm). */
export function components(graph: Graph): number[][] {
  const finished: number[] = [];
  const nextEdge = new Int32Array(graph.length).fill(-1);
  graph.forEach((_, root) => {
    if (nextEdge[root] >= 0) return;
    nextEdge[root] = 0;
    for (const path = [root]; path.length > 0;) {
      const node = path[path.length - 1];
      const target = graph[node].at(nextEdge[node]++);
      if (target === undefined) finished.push(...path.splice(-1));
      else if (nextEdge[target] < 0) {
        nextEdge[target] = 0;
        path.push(target);
      }
    }
  });
  const [feeders, seen] = [reversed(graph), new Set<number>()];
  return finished
    .reverse()
    .map((node) => reachable(feeders, [node], seen))
    .filter((component) => component.length > 0);
}
