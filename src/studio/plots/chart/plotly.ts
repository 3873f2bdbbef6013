import type Plotly from 'plotly.js';
import { create } from 'zustand';

/** Plotly, once it has loaded. The overlay draws the curves until then. */
export const usePlotly = create<{ plotly?: typeof Plotly }>(() => ({}));

void import('plotly.js/lib/core').then((core) => usePlotly.setState({ plotly: core.default }));
