import type { Outcome } from '@/app/following/outcome';

/** What a file cannot say of itself. Each is a flag of `import`, and a field on the page. */
export const QUESTIONS = {
  'date-order': {
    label: 'How does it write dates?',
    answers: { dmy: 'Day first: 31/01/2026', mdy: 'Month first: 01/31/2026' },
  },
  encoding: {
    label: 'Which language was it saved in?',
    answers: {
      'windows-1252': 'Western European',
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      shift_jis: 'Japanese',
      gbk: 'Simplified Chinese',
      big5: 'Traditional Chinese',
      'euc-kr': 'Korean',
    },
  },
};

export type Question = keyof typeof QUESTIONS;

export interface UploadOutcome extends Outcome {
  /** What came of the other files, when some were refused. */
  imported?: string;
  /** By the name under which the file was saved. */
  asked?: { file: string; question: Question }[];
}

const ALL = Object.keys(QUESTIONS) as Question[];

export function questionIn(message: string): Question | undefined {
  return ALL.find((question) => message.includes(`--${question}`));
}

/** A page has no flags, so the sentence that names one gives way. */
export function withoutFlags(message: string, instead: string): string {
  return message.replace(new RegExp(`(?<=\\. )[^.]*--(?:${ALL.join('|')})[^.]*\\.`), instead);
}

export function flagsOf(query: URLSearchParams): string[] {
  return ALL.flatMap((question) => {
    const answer = query.get(question) ?? '';
    return Object.hasOwn(QUESTIONS[question].answers, answer) ? [`--${question}`, answer] : [];
  });
}
