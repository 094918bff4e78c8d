/** @jsxImportSource react */
// Without the line above, Playwright compiles this file with a JSX runtime of its own.
import type { CSSProperties, ReactNode } from 'react';
import {
  oneLine,
  stagesOf,
  urlOf,
  type Letter,
  type LetterLink,
  type LetterOptions,
  type LetterSection,
} from './letter';

// Some mail programs drop style sheets, so the light theme is inline, and only the dark one is a sheet.
const DARK_THEME = `@media (prefers-color-scheme: dark) {
  .canvas { background: #111113 !important; color: #f0efed !important }
  .card { background: #1a1a1d !important; border-color: #303035 !important }
  .muted { color: #a8a6a4 !important }
  .figure { color: #54d6a0 !important }
  .link { color: #86b0ff !important }
  .button { background: #f0efed !important; color: #111113 !important }
}`;

const STYLES = {
  canvas: {
    margin: 0,
    background: '#f9f8f6',
    color: '#1c1917',
    font: '15px/1.5 -apple-system, BlinkMacSystemFont, Segoe UI, Roboto, Helvetica, Arial, sans-serif',
  },
  column: { width: '100%', maxWidth: 620, margin: '0 auto', tableLayout: 'fixed', overflowWrap: 'break-word' },
  card: { margin: '16px 0', padding: 16, background: '#ffffff', border: '1px solid #e6e3de', borderRadius: 12 },
  brand: { margin: 0, fontWeight: 600 },
  // Drawn, since mail programs hold back images.
  brick: { display: 'inline-block', width: 18, height: 11, marginRight: 8, borderRadius: 3, background: '#d9572b' },
  line: { margin: '8px 0 0' },
  muted: { margin: 0, fontSize: 13, color: '#625c57' },
  figure: { margin: '2px 0 0', fontWeight: 600, color: '#046c4e' },
  link: { display: 'inline-block', padding: '10px 0', marginRight: 16, color: '#1d4ed8' },
  button: {
    display: 'inline-block',
    padding: '10px 16px',
    marginRight: 16,
    borderRadius: 8,
    background: '#1c1917',
    color: '#ffffff',
    fontWeight: 600,
    textDecoration: 'none',
  },
} satisfies Record<string, CSSProperties>;

const look = (name: keyof typeof STYLES) => ({ className: name, style: STYLES[name] });

export async function letterHtml(letter: Letter, options: LetterOptions): Promise<string> {
  // Next.js refuses a static import of this in anything that a page uses.
  const { renderToStaticMarkup } = await import('react-dom/server');
  return `<!doctype html>${renderToStaticMarkup(<Email letter={letter} {...options} />)}`;
}

function Email({ letter, origin, unsubscribeUrl }: LetterOptions & { letter: Letter }): ReactNode {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>{oneLine(letter.subject)}</title>
        <style>{DARK_THEME}</style>
      </head>
      <body {...look('canvas')}>
        <table role="presentation" align="center" cellPadding={0} cellSpacing={0} style={STYLES.column}>
          <tbody>
            <tr>
              <td style={{ padding: '20px 14px' }}>
                <p style={STYLES.brand}>
                  <span style={STYLES.brick} />
                  Brickwatch
                </p>
                <h1 style={{ margin: '16px 0 0', fontSize: 22, lineHeight: 1.25 }}>{oneLine(letter.title)}</h1>
                {letter.intro.map((line, index) => (
                  <p key={index} style={STYLES.line}>
                    {oneLine(line)}
                  </p>
                ))}
                {letter.sections.map((section, index) => (
                  <Card key={index} section={section} origin={origin} />
                ))}
                <Links links={letter.links} origin={origin} />
                <p className="muted" style={{ ...STYLES.muted, marginTop: 20 }}>
                  {oneLine(letter.footer)}{' '}
                  {unsubscribeUrl && (
                    <a href={unsubscribeUrl} {...look('muted')}>
                      Unsubscribe
                    </a>
                  )}
                </p>
              </td>
            </tr>
          </tbody>
        </table>
      </body>
    </html>
  );
}

function Card({ section, origin }: { section: LetterSection; origin: string }): ReactNode {
  const { about, heading, figure, lines, links = [] } = section;
  return (
    <div {...look('card')}>
      {about && <p {...look('muted')}>{oneLine(about)}</p>}
      <h2 style={{ margin: 0, fontSize: 17, lineHeight: 1.35 }}>{oneLine(heading)}</h2>
      {figure && <p {...look('figure')}>{figure}</p>}
      {lines.map(({ label, text }, index) => (
        <p key={index} style={STYLES.line}>
          {label && <strong>{`${oneLine(label)}: `}</strong>}
          {oneLine(text)}
        </p>
      ))}
      {stagesOf(section).map(({ name, note, steps }, place) => (
        <div key={place}>
          {name && (
            <p style={STYLES.line}>
              <strong>{name}</strong>
            </p>
          )}
          {note && <p {...look('muted')}>{note}</p>}
          <ol style={{ ...STYLES.line, paddingLeft: 22 }}>
            {steps.map((step, index) => (
              <li key={index}>{oneLine(step)}</li>
            ))}
          </ol>
        </div>
      ))}
      <Links links={links} origin={origin} />
    </div>
  );
}

function Links({ links, origin }: { links: LetterLink[]; origin: string }): ReactNode {
  if (links.length === 0) return null;
  return (
    <p style={{ margin: '14px 0 0' }}>
      {links.map((link, index) => (
        <a key={index} href={urlOf(link, origin)} {...look(index === 0 ? 'button' : 'link')}>
          {link.label}
        </a>
      ))}
    </p>
  );
}
