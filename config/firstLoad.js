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
  'selections',
  'images',
  'legend',
  'updatemenus',
  'sliders',
  'rangeslider',
  'rangeselector',
  'grid',
  'errorbars',
  'colorbar',
];

const NOTHING = 'module.exports = {};';

/** Modules that Plotly requires directly, for features that the plots never switch on, and what stands in. */
const STAND_INS = {
  'plotly.js/src/components/selections/index.js': 'exports.clearOutline = () => {};',
  'plotly.js/src/components/modebar/manage.js': 'module.exports = () => {};',
  'plotly.js/src/components/shapes/index.js': `
    exports.moduleType = 'component';
    exports.name = 'shapes';
    exports.supplyLayoutDefaults = (given, layout) => (layout.shapes = []);`,
  'plotly.js/src/components/shapes/draw.js': NOTHING,
  'plotly.js/src/components/legend/defaults.js': NOTHING,
  'plotly.js/src/components/legend/draw.js': NOTHING,
  'plotly.js/src/traces/bar/cross_trace_calc.js': NOTHING,
  'plotly.js/src/plot_api/template_api.js': NOTHING,
  'plotly.js/src/plot_api/validate.js': NOTHING,
  'plotly.js/src/fonts/ploticon.js': NOTHING,
  'native-promise-only/lib/npo.src.js': NOTHING,
  'gl-mat4/index.js': `
    exports.invert = require('./invert');
    exports.multiply = require('./multiply');`,
};

/** The studio draws its own legends, limits and buttons, so Plotly's are left out. */
const leanPlotly = () => ({
  name: 'lean-plotly',
  apply: 'build',
  load: {
    filter: { id: /node_modules\/(plotly\.js|gl-mat4|native-promise-only)\// },
    handler: (id) => STAND_INS[id.split('node_modules/').at(-1)],
  },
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
