// The names that people's own queries give to the columns of billing.usage. All are compared as `wordsOf` spells them.

const SUM = '(?:(?:total|sum|net|daily|billed|billable|consumed)(?: of)? )*';
const ESTIMATE = '(?:(?:total|sum|daily|est|estimated|approx|effective|list|usage|dbu|dbus)(?: of)? )*';
const DOLLARS = '(?:usd|dollars?)';

/** For each column, its names from the surest to the least sure. */
const NAMES: Record<string, string[]> = {
  sku_name: ['sku name', '(?:billing |usage |product )?sku'],
  usage_start_time: ['usage start time', '(?:usage )?(?:start|start time|hour|hour start|timestamp)'],
  usage_end_time: ['usage end time', '(?:usage )?(?:end|end time)'],
  usage_date: ['usage date', '(?:usage |billing |cost |calendar |report )?(?:date|day|dt|ds)', '(?:to )?date usage .*'],
  usage_quantity: [
    'usage quantity',
    `${SUM}(?:usage |dbu )?(?:quantity|qty|dbus?|units)(?: (?:total|sum|used|consumed|usage|count))?|${SUM}total usage`,
    '(?:round )?sum (?:\\w )?usage quantity(?: \\d)?',
  ],
  usage_unit: ['usage unit', 'unit|uom|unit of measure'],
  workspace_id: ['workspace id', 'ws id'],
  billing_origin_product: ['billing origin product', '(?:origin |billing )?product'],
  'usage_metadata.dlt_pipeline_id': ['dlt pipeline id', 'pipeline id'],
  'identity_metadata.run_as': ['run as', 'user|user email|user name|run as user|owner'],
  unit_price: [
    `(?:effective (?:list |unit )*price|(?:unit )?price effective|effective list)(?: ${DOLLARS})?`,
    `(?:(?:list |unit |dbu |sku |default )+(?:price|rate)|price|(?:list |unit )?(?:price|cost|rate) per (?:dbu|unit))(?: ${DOLLARS})?`,
  ],
  list_cost: [
    `${ESTIMATE}list (?:price )?(?:cost|${DOLLARS})(?: ${DOLLARS})?`,
    `${ESTIMATE}(?:(?:${DOLLARS} )?(?:cost|spend)(?: at list(?: price)?)?(?: (?:in )?${DOLLARS})?|${DOLLARS}|amount usd)`,
  ],
  currency_code: ['currency code', 'currency'],
  tag_key: ['tag key|tag name|key'],
  tag_value: ['tag value|value'],
};

const PATTERNS = Object.entries(NAMES).map(([column, names]) => ({
  column,
  patterns: names.map((name) => new RegExp(`^(?:${name})$`)),
}));

const TAG =
  /^(?:tags?[_. ](.+)|(.+)[_ ]tag|(team|project|department|env|environment|cost.?cent(?:er|re)|business.?unit))$/i;
const PERIOD = /^(?:(?:usage|billing|invoice|year|calendar) )?(month|week|quarter|year|period)(?: (?:start|year|of))?$/;
const MAYBE_QUANTITY = /^(?:amount|total|value|sum|usage|consumption)$|\b(?:dbus?|quantity|qty)\b/;
const MONEY = /\b(?:costs?|spend|spent|prices?|amount|charges?|money|usd|dollars?|eur|euros?|gbp)\b/;
const NOT_MONEY = /\b(?:cent(?:er|re)|code|id|time|date|tags?)\b/;
const LONGEST_NAME = 80;

export interface OwnQueryNames {
  /** For each column of usage, the headers that are equally likely to hold it. */
  candidates: Map<string, string[]>;
  /** The header of a period that is longer than a day. */
  period: string | undefined;
  /** Headers that may hold a quantity, an average of it, or money. */
  doubtful: string[];
}

export function namesOfOwnQuery(headers: readonly string[]): OwnQueryNames {
  const named = headers
    .filter(({ length }) => length < LONGEST_NAME)
    .map((header) => ({ header, words: wordsOf(header) }));
  const matching = (pattern: RegExp): string[] =>
    named.flatMap(({ header, words }) => (pattern.test(words) ? header : []));
  const candidates = new Map<string, string[]>();
  for (const { column, patterns } of PATTERNS) {
    const surest = patterns.map(matching).find(({ length }) => length > 0);
    if (surest) candidates.set(column, [...new Set(surest)]);
  }
  if (!candidates.has('tag_key')) candidates.delete('tag_value');
  const taken = [...candidates.values()].flat();
  const doubtful = matching(MAYBE_QUANTITY).filter((header) => !taken.includes(header));
  return { candidates, period: matching(PERIOD)[0], doubtful };
}

export function isOwnQueryColumn(header: string): boolean {
  return namesOfOwnQuery([header]).candidates.size > 0;
}

/** In any currency, and at list price or not. */
export function isMoneyColumn(header: string): boolean {
  const words = header.length < LONGEST_NAME ? wordsOf(header) : '';
  return MONEY.test(words) && !NOT_MONEY.test(words);
}

/** The tag that a column such as `team` or `project_tag` holds. */
export function tagKeyOf(header: string): string | undefined {
  const [, prefixed, suffixed, usual] = (header.length < LONGEST_NAME && TAG.exec(header.trim())) || [];
  const key = prefixed ?? suffixed ?? usual?.toLowerCase();
  return key && !/^(key|name|value|count)$/i.test(key) ? key : undefined;
}

/** `u.totalDBUs`, `Total DBUs` and `TOTAL_DBUS` are all `total dbus`. */
function wordsOf(header: string): string {
  return header
    .trim()
    .replace(/^[a-z]{1,2}\./i, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/\p{Sc}/gu, (sign) => (sign === '$' ? ' usd ' : ' money '))
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}
