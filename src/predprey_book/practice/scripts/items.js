// The kinds of item in a student's work. An item's name begins with its kind, as in "code cell-rules".
"use strict";
(() => {
  const text = (value) => typeof value === "string";
  const like = (pattern) => (value) => text(value) && pattern.test(value);
  const listOf = (fits) => (value) => Array.isArray(value) && value.every(fits);
  const withFields = (fields) => (value) => Object.entries(fields).every(([name, fits]) => fits(value?.[name]));
  const [texts, query] = [listOf(text), like(/^\?/)];

  const PARTS = new Map(
    Object.entries({
      printed: { text },
      cut: { text },
      error: { text, lines: listOf(withFields({ place: text, text })) },
      chart: {
        picture: like(/^data:image\/png;base64,[\w+/=]+$/),
        text,
        key: listOf(withFields({ colour: like(/^#[\da-f]{6}$/i), text })),
      },
    }),
  );
  const part = (value) => PARTS.has(value?.kind) && withFields(PARTS.get(value.kind))(value);
  const KINDS = new Map(
    Object.entries({
      name: { text },
      notes: { text },
      words: { text },
      number: { text, tries: texts },
      code: { text: (value) => value === null || text(value), discarded: texts }, // null is the book's own code
      output: {
        parts: listOf(part),
        end: like(/^(finished|error|stopped|unfinished|unknown)$/),
        ranOn: listOf(withFields({ id: text, text, edited: (value) => typeof value === "boolean" })),
      },
      predictions: { list: texts },
      choices: { list: texts },
      settings: { text: query },
      copied: { list: listOf(query) },
    }),
  );

  predprey.items = {
    FORMAT: 2,
    kindOf: (name) => name.split(" ")[0],
    // `at` is when it was last changed.
    isSound(name, item) {
      const fields = KINDS.get(this.kindOf(name));
      return Boolean(fields) && withFields({ ...fields, at: Number.isFinite })(item);
    },
    // What it holds, for a person to read.
    asText: (item) => item.list?.join("\n") ?? item.parts?.map(({ text }) => text).join("\n") ?? item.text ?? "(reset)",
  };
})();
