/** Each colour is a variable of app/globals.css, which has its light and its dark value. */
const token = (name) => `rgb(var(--${name}) / <alpha-value>)`;

const TOKENS = ['canvas', 'surface', 'raised', 'sunken', 'line', 'ink', 'muted', 'accent', 'good', 'warn', 'bad'];

const TREMOR_COLORS = {
  brand: { DEFAULT: token('accent'), emphasis: token('accent') },
  background: { DEFAULT: token('surface'), muted: token('sunken'), subtle: token('sunken'), emphasis: token('ink') },
  border: { DEFAULT: token('line') },
  ring: { DEFAULT: token('line') },
  content: { DEFAULT: token('muted'), subtle: token('muted'), emphasis: token('ink'), strong: token('ink') },
};

const SHADOWS = { card: '0 1px 2px rgb(0 0 0 / 0.04)', dropdown: '0 4px 16px rgb(0 0 0 / 0.12)' };

/** @type {import('tailwindcss').Config} */
export default {
  content: [
    './app/**/*.tsx',
    './node_modules/@tremor/react/dist/components/{chart-elements,layout-elements,list-elements}/**/*.js',
  ],
  // Tremor puts these class names together at run time. The colours are those of app/components/charts.
  safelist: [{ pattern: /^(bg|text|fill|stroke)-(blue|amber|teal|violet|rose|lime|cyan|stone)-500$/ }],
  theme: {
    extend: {
      colors: {
        ...Object.fromEntries(TOKENS.map((name) => [name, token(name)])),
        tremor: TREMOR_COLORS,
        'dark-tremor': TREMOR_COLORS,
      },
      fontFamily: { sans: ['Inter Variable', 'system-ui', 'sans-serif'] },
      fontSize: { 'tremor-label': ['0.75rem', '1rem'], 'tremor-default': ['0.875rem', '1.25rem'] },
      borderRadius: { 'tremor-small': '0.375rem', 'tremor-default': '0.75rem', 'tremor-full': '9999px' },
      boxShadow: { 'tremor-card': SHADOWS.card, 'tremor-dropdown': SHADOWS.dropdown },
    },
  },
};
