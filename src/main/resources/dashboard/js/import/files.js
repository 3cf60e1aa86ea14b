import { useAction } from '../lib/data.js';
import { whole } from '../lib/format.js';
import { html, useState } from '../lib/preact.js';
import { Button, Card, Failure, Icon } from '../ui/index.js';

/** In Base64, this leaves room for the options in a request of 16 MiB. */
const MAX_BYTES = 12e6;

/** A file as the preview takes it. Its bytes are sent as they are, since the service finds the encoding. */
export function upload(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () =>
      resolve({
        name: file.name,
        size: file.size,
        content: reader.result
          .split(';base64,')
          .at(-1)
          .replace(/^data:.*/, ''),
      });
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. If it is a folder, choose the files in it.`));
    reader.readAsDataURL(file);
  });
}

export function FilesCard({ files, onFiles }) {
  const [over, setOver] = useState(false);
  const adding = useAction(async (chosen) => {
    const kept = files.filter((file) => !chosen.some(({ name }) => name === file.name));
    if ([...kept, ...chosen].reduce((sum, file) => sum + file.size, 0) > MAX_BYTES) {
      throw new Error(
        `${chosen.map((file) => file.name).join(', ')} would take the files above 12 MB in all. Import fewer at a time, or use the import command.`,
      );
    }
    onFiles([...kept, ...(await Promise.all(chosen.map(upload)))]);
  });
  function choose({ target }) {
    adding.run([...target.files]);
    target.value = '';
  }
  function drag(event) {
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') adding.run([...event.dataTransfer.files]);
  }
  return html`<${Card} title="Files" note="Positions or tax lots, as a broker exports them" padded>
    <label class="drop" data-over=${over || undefined} onDragOver=${drag} onDragLeave=${drag} onDrop=${drag}>
      <input class="visually-hidden" type="file" name="files" multiple onChange=${choose} />
      <${Icon} name="import" />
      <b>Drop CSV files here, or choose them</b>
      <small>Up to 12 MB in all. Files of one account are joined.</small>
    </label>
    ${adding.error && html`<${Failure} error=${adding.error} />`}
    <ul class="files">
      ${files.map(
        (file) => html`<li key=${file.name}>
        <span>${file.name}</span>
        <small>${whole(Math.ceil(file.size / 1000))} kB</small>
        <${Button} kind="quiet" aria-label=${`Remove ${file.name}`} onClick=${() => onFiles(files.filter((other) => other !== file))}>Remove<//>
      </li>`,
      )}
    </ul>
  <//>`;
}
