/** Each key of an outline as `holder.key`, and each name that a key takes as `key=name`. */
export function wordsOf(outline, holder = "", words = new Set()) {
  const { shape, shapes = {}, names = [], inner, item, others, options = [] } = outline;
  for (const name of [...names, ...Object.keys(shapes)]) words.add(`${holder}=${name}`);
  for (const [key, own] of [shape ?? {}, ...Object.values(shapes)].flatMap(Object.entries)) {
    words.add(`${holder}.${key}`);
    wordsOf(own, key, words);
  }
  for (const own of [inner, item, others, ...options]) if (own) wordsOf(own, holder, words);
  return words;
}
