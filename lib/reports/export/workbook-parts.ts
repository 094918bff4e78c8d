// ExcelJS holds about a kilobyte for each row that it has written, even as a stream. This holds none.
import type { ExportTable, ExportValue } from './table';
import type { ZipEntry } from './zip-chunks';

/** Excel's limits. Further rows go on to further sheets. */
const MOST_ROWS_IN_A_SHEET = 1_048_576;
const MOST_CHARACTERS_IN_A_CELL = 32_767;
const CHARACTERS_PER_CHUNK = 65_536;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

/** Places in `cellXfs`. Excel's format 49 keeps a cell text even when it is edited. */
const [TITLE_STYLE, TEXT_STYLE] = [1, 2];
const STYLES = `<styleSheet xmlns="${MAIN}">
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;
const FROZEN_TITLES =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** The files of a workbook. Read each to its end before asking for the next. */
export function* workbookParts({ titles, rows }: ExportTable, mostRows = MOST_ROWS_IN_A_SHEET): Generator<ZipEntry> {
  const letters = titles.map((_, place) => columnName(place));
  const rowXml = (values: ExportValue[], row: number, style: number) =>
    `<row r="${row}">${values.map((value, place) => cellXml(value, `${letters[place]}${row}`, style)).join('')}</row>`;
  const widths = titles.map((title, place) => {
    const width = Math.max(place === 0 ? 36 : 18, title.length + 2);
    return `<col min="${place + 1}" max="${place + 1}" width="${width}" customWidth="1"/>`;
  });
  const remaining = rows[Symbol.iterator]();
  let next = remaining.next();

  function* sheet(): Generator<string> {
    let text = `${XML}<worksheet xmlns="${MAIN}">${FROZEN_TITLES}<cols>${widths.join('')}</cols><sheetData>`;
    text += rowXml(titles, 1, TITLE_STYLE);
    for (let row = 2; row <= mostRows && !next.done; row += 1, next = remaining.next()) {
      text += rowXml(next.value, row, TEXT_STYLE);
      if (text.length < CHARACTERS_PER_CHUNK) continue;
      yield text;
      text = '';
    }
    yield `${text}</sheetData></worksheet>`;
  }

  const sheets: string[] = [];
  do {
    sheets.push(`worksheets/sheet${sheets.length + 1}.xml`);
    yield { name: `xl/${sheets.at(-1)}`, text: sheet() };
  } while (!next.done);
  for (const [name, text] of Object.entries(partsAbout(sheets))) yield { name, text: [XML + text] };
}

function partsAbout(sheets: string[]): Record<string, string> {
  const parts = [...sheets.map((path) => ({ path, kind: 'worksheet' })), { path: 'styles.xml', kind: 'styles' }];
  const relations = (targets: typeof parts) => {
    const all = targets.map(
      ({ path, kind }, place) => `<Relationship Id="rId${place + 1}" Type="${RELATIONS}/${kind}" Target="${path}"/>`,
    );
    return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${all.join('')}</Relationships>`;
  };
  const listed = sheets.map(
    (_, place) => `<sheet name="Sheet ${place + 1}" sheetId="${place + 1}" r:id="rId${place + 1}"/>`,
  );
  const types = [...parts, { path: 'workbook.xml', kind: 'sheet.main' }].map(
    ({ path, kind }) =>
      `<Override PartName="/xl/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`,
  );
  return {
    'xl/styles.xml': STYLES,
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(parts),
    '_rels/.rels': relations([{ path: 'xl/workbook.xml', kind: 'officeDocument' }]),
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join('')}</Types>`,
  };
}

function cellXml(value: ExportValue, name: string, textStyle: number): string {
  if (typeof value === 'boolean') return `<c r="${name}" t="b"><v>${Number(value)}</v></c>`;
  if (typeof value !== 'string') return Number.isFinite(value) ? `<c r="${name}"><v>${value}</v></c>` : '';
  const text = value
    .slice(0, MOST_CHARACTERS_IN_A_CELL)
    // XML cannot hold most control characters.
    .replace(/[^\t\n\r -\uFFFD]/g, '')
    .replace(/[&<>\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<c r="${name}" s="${textStyle}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

function columnName(place: number): string {
  return (place < 26 ? '' : columnName(Math.floor(place / 26) - 1)) + String.fromCharCode(65 + (place % 26));
}
