/** The path and type of every value in a JSON result, once each: `.analyses[tran].statistics.steps: number`. */
export function fieldsOf(value, path = "") {
  if (Array.isArray(value))
    return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[${item?.type ?? ""}]`)))];
  if (typeof value !== "object" || value === null) return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, member]) => fieldsOf(member, `${path}.${key}`));
}
