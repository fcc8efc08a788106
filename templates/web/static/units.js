// Adds and removes units as values leave and enter fields. On a page in inches, a number with no
// unit is in its label's unit, but the server, a saved axis and a link would read it as metric.

const NUMBER_WITHOUT_UNIT = /^[-+−–]?[\d.,'’_ /-]*\d[.,]?(e[-+]?\d+)?$/i;
const TRAVEL = { unit: "in", metric: "mm" };

const withUnit = (figure, unit) => (NUMBER_WITHOUT_UNIT.test(figure.trim()) ? `${figure.trim()} ${unit}` : figure);

/** Changes each figure of a text. A load may hold several, and the one after an @ is a travel. */
function mapFigures(field, text, change) {
  if (!field.dataset.unit) return text;
  if (field.name !== "load") return change(text, field.dataset);
  const parts = text.split(text.includes("@") && !text.includes(";") ? /([:@,])/ : /([:@;]|\.{2,})/);
  return parts.map((part, index) => change(part, parts[index - 1] === "@" ? TRAVEL : field.dataset)).join("");
}

/** Returns a field's text, or one item of it, with the label's unit after each number that has none. */
export const toServerValue = (field, text = field.value) => mapFigures(field, text, (figure, { unit }) => withUnit(figure, unit));

/** Returns a value from a file or a link for a field: without the label's unit, or marked as metric. */
export function toFieldValue(field, text) {
  return mapFigures(field, text, (figure, { unit, metric }) => {
    const bare = figure.endsWith(` ${unit}`) ? figure.slice(0, -unit.length - 1) : "";
    return NUMBER_WITHOUT_UNIT.test(bare) ? bare : withUnit(figure, metric);
  });
}
