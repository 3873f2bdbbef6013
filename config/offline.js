import { VitePWA } from 'vite-plugin-pwa';

/** Builds sw.js, which stores every file of the site. src/studio/app/offline.ts registers it. */
export const offlineSite = () =>
  VitePWA({
    injectRegister: false,
    manifest: {
      name: 'Loopwright',
      short_name: 'Loopwright',
      description: 'Tune controllers by dragging their goals.',
      theme_color: '#2459d6',
      icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
    },
    includeManifestIcons: false,
    workbox: {
      globPatterns: ['**/*'],
      globIgnores: ['manifest.webmanifest'],
      maximumFileSizeToCacheInBytes: 20e6,
      // "?embed" and "?present" are the same page. Other pages under the same path are not ours.
      ignoreURLParametersMatching: [/./],
      navigateFallback: null,
      clientsClaim: true,
      inlineWorkboxRuntime: true,
    },
  });
