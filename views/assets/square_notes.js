// What some sources say of the square whose index is `value`, each on a new line.
const notes = sources.map(({ data }) => data.text[Array.from(data.square).indexOf(value)]);
return notes.filter(Boolean).map((note) => `\n${note}`).join("");
