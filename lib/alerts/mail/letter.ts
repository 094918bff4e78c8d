/** A message before it takes the form of an email or a chat card. Every string in it is plain text. */
export interface Letter {
  subject: string;
  title: string;
  intro: string[];
  sections: LetterSection[];
  links: LetterLink[];
  /** Why the reader gets it. */
  footer: string;
}

export interface LetterSection {
  /** What it is about, above the heading. */
  about?: string;
  heading: string;
  /** The money, set apart. */
  figure?: string;
  lines: LetterLine[];
  steps?: string[];
  /** In place of `steps`, where a change is made in stages. */
  stages?: LetterStage[];
  links?: LetterLink[];
}

export interface LetterStage {
  name?: string;
  note?: string;
  steps: string[];
}

export interface LetterLine {
  label?: string;
  text: string;
}

/** `href` is a path of Brickwatch's own, or a whole address. The first link of a list is its button. */
export interface LetterLink {
  label: string;
  href: string;
}

export interface LetterOptions {
  /** Where paths lead. */
  origin: string;
  unsubscribeUrl?: string;
}

export function urlOf({ href }: LetterLink, origin: string): string {
  return href.startsWith('/') ? origin + href : href;
}

/** A name with line breaks or direction marks could otherwise pass for a line of ours. */
export function oneLine(text: string, longest = Infinity): string {
  const characters = [...text.replace(/[\p{Cc}\s\u202a-\u202e\u2066-\u2069]+/gu, ' ').trim()];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join('')}…` : characters.join('');
}

export function lineText({ label, text }: LetterLine): string {
  return oneLine(label ? `${label}: ${text}` : text);
}

export function stagesOf({ steps = [], stages }: Pick<LetterSection, 'steps' | 'stages'>): LetterStage[] {
  return stages ?? (steps.length > 0 ? [{ steps }] : []);
}

export function letterText(letter: Letter, { origin, unsubscribeUrl }: LetterOptions): string {
  const linkText = (link: LetterLink): string => `${link.label}: ${urlOf(link, origin)}`;
  const paragraphs = [
    [oneLine(letter.title)],
    letter.intro.map((line) => oneLine(line)),
    ...letter.sections.flatMap(({ about, heading, figure, lines, links = [], ...section }) => [
      ['----', ...[about, heading, figure].flatMap((part) => (part ? oneLine(part) : []))],
      lines.map(lineText),
      ...stagesOf(section).map(({ name, note, steps }) => [
        ...(name ? [`${name}:`] : []),
        ...(note ? [note] : []),
        ...steps.map((step, index) => `  ${index + 1}. ${oneLine(step)}`),
      ]),
      links.map(linkText),
    ]),
    letter.links.map(linkText),
    ['----', oneLine(letter.footer), ...(unsubscribeUrl ? [`Unsubscribe: ${unsubscribeUrl}`] : [])],
  ];
  return `${paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;
}
