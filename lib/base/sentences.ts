type Maybe = string | false | 0 | null | undefined;

/** The texts whose conditions hold. */
export function those(...texts: Maybe[]): string[] {
  return texts.filter((text): text is string => Boolean(text));
}

export function sentences(...texts: Maybe[]): string {
  return those(...texts).join(' ');
}
