// Vite plugins that keep the first load of the built site small.

const WORKER_URL = '?worker&url';

/**
 * Builds a worker as one more entry of the page's bundle. Vite would bundle it apart, and the code
 * that both use would be downloaded twice.
 */
const sharedWorkerCode = () => ({
  name: 'shared-worker-code',
  apply: 'build',
  enforce: 'pre',
  load(id) {
    if (!id.endsWith(WORKER_URL)) return;
    const chunk = this.emitFile({ type: 'chunk', id: id.slice(0, -WORKER_URL.length) });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
});

/** Plotly reaches these only through its registry, which skips what is missing. The plots use none. */
const UNUSED_COMPONENTS = [
  'annotations',
  'annotations3d',
  'updatemenus',
  'sliders',
  'rangeslider',
  'rangeselector',
  'grid',
  'errorbars',
  'colorbar',
];

const leanPlotly = () => ({
  name: 'lean-plotly',
  apply: 'build',
  transform: {
    filter: { id: /plotly\.js\/src\/core\.js$/ },
    handler(code) {
      const lean = UNUSED_COMPONENTS.reduce(
        (rest, name) => rest.replace(new RegExp(`require\\('./components/${name}'\\),?`), ''),
        code,
      );
      return { code: lean, map: null };
    },
  },
});

export const smallFirstLoad = () => [sharedWorkerCode(), leanPlotly()];
