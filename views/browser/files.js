// Files to and from the server. They go in chunks, because one large message ends the session.

const CHUNK_BYTES = 1 << 20;
const KEPT = "flipscope-upload";

async function sendFile(file, message) {
  if (file.size > MOST_UPLOAD_BYTES) {
    return warn(`${file.name}: its size is past the limit of ${MOST_UPLOAD_BYTES >> 20} MB.`);
  }
  for (let start = 0; start < file.size; start += CHUNK_BYTES) {
    send({ type: "chunk", content: await base64Of(file.slice(start, start + CHUNK_BYTES)) });
  }
  send({ ...message, file: file.name });
}

function base64Of(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

const ORDERS = {
  download: ({ name, content }) => download(name, new Blob([bytesOf(content)])),
  // This tab keeps its last upload, so that a reload can return to the same step.
  keep: ({ name, content }) =>
    stored("sessionStorage", (storage) => {
      storage.removeItem(KEPT);
      if (content) storage.setItem(KEPT, JSON.stringify({ name, content }));
    }),
};

function keptFile() {
  const kept = stored("sessionStorage", (storage) => JSON.parse(storage.getItem(KEPT)));
  return kept && new File([bytesOf(kept.content)], kept.name);
}
