import { strToU8, zipSync } from 'fflate';

const NAMESPACE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
export const STYLES = { date: 1, time: 2, elapsed: 3, money: 4 };

/** A cell is text, a number, or `{ xml, attributes }` for anything else. */
function cellXml(cell, reference) {
  if (cell === '' || cell === null) return '';
  if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
  if (typeof cell === 'object') return `<c r="${reference}" ${cell.attributes ?? ''}>${cell.xml}</c>`;
  return `<c r="${reference}" t="inlineStr"><is><t>${cell.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</t></is></c>`;
}

export const styled = (value, style) => ({ attributes: `s="${STYLES[style]}"`, xml: `<v>${value}</v>` });

/** Writes the XML by hand, so that a test decides exactly what the file holds. */
export function workbook(sheets, { date1904 = false, strings = [], parts = {} } = {}) {
  const files = {
    '_rels/.rels': `<Relationships><Relationship Id="a" Type="${NAMESPACE}/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${NAMESPACE}"><workbookPr date1904="${date1904}"/><sheets>${sheets
      .map(
        ({ name = 'Sheet1', state = 'visible' }, at) =>
          `<sheet name="${name}" state="${state}" r:id="s${at}"/>`,
      )
      .join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheets
      .map((_, at) => `<Relationship Id="s${at}" Type="${NAMESPACE}/worksheet" Target="/xl/s${at}.xml"/>`)
      .join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((xml) => `<si>${xml}</si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="[Red]0.00 &quot;days&quot;"/></numFmts>' +
      `<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${[0, 14, 20, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
  };
  sheets.forEach(({ rows, merged = [] }, at) => {
    const body = rows.map(
      (cells, row) =>
        `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join('')}</row>`,
    );
    const merges = merged.map((range) => `<mergeCell ref="${range}"/>`);
    files[`xl/s${at}.xml`] =
      `<worksheet><sheetData>${body.join('')}</sheetData><mergeCells>${merges.join('')}</mergeCells></worksheet>`;
  });
  return zipSync(
    Object.fromEntries(Object.entries({ ...files, ...parts }).map(([path, xml]) => [path, strToU8(xml)])),
  );
}
