'use client';

import { useRef, useState, type FormEvent, type ReactNode } from 'react';
import { SelectField } from '@/app/components/fields';
import { OutcomeText } from '@/app/following/outcome-text';
import { useSubmission } from '@/app/following/use-submission';
import { formatPercent } from '@/lib/base/format';
import { QUESTIONS, type UploadOutcome } from './upload/questions';

export function UploadForm(): ReactNode {
  const { outcome, pending, submit } = useSubmission<UploadOutcome>();
  const [lost, setLost] = useState<string[]>([]);
  /** By the names under which the server saved them, to be sent again with an answer. */
  const sent = useRef(new Map<string, File>());
  const { imported, asked = [] } = (pending ? null : (outcome as UploadOutcome | null)) ?? {};

  function send(form: HTMLFormElement, files: File[], answers: Record<string, string>): void {
    setLost([]);
    submit(
      async (tell) => {
        // `randomUUID` is missing from pages that are served without TLS.
        const batch = crypto.getRandomValues(new Uint32Array(4)).join('-');
        const failures: string[] = [];
        for (const file of files) {
          const { ok, message } = await upload({ batch, name: file.name }, file, (share) =>
            tell(`Uploading ${file.name}: ${formatPercent(share)}`),
          );
          if (ok) sent.current.set(message, file);
          else failures.push(`${file.name}: ${message}`);
        }
        if (failures.length === files.length) return { ok: false, message: failures.join('\n') };
        setLost(failures);
        return upload({ batch, ...answers }, null);
      },
      () => form.reset(),
    );
  }

  function sendChosen(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    send(event.currentTarget, new FormData(event.currentTarget).getAll('files') as File[], {});
  }

  function sendAnswers(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const files = asked.flatMap(({ file }) => sent.current.get(file) ?? []);
    send(event.currentTarget, files, Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>);
  }

  return (
    <div className="space-y-3">
      <form onSubmit={sendChosen} className="space-y-3">
        <input
          type="file"
          name="files"
          aria-label="Files to import"
          multiple
          required
          className="block w-full cursor-pointer rounded-xl border border-dashed border-muted/40 p-5 text-muted file:mr-3 file:cursor-pointer file:rounded-lg file:border file:border-solid file:border-line file:bg-surface file:px-3 file:py-1.5 file:font-medium file:text-ink hover:bg-sunken"
        />
        <button className="button button-primary" aria-busy={pending}>
          Upload and import
        </button>
      </form>
      <div role="status" className="space-y-1">
        {lost.length > 0 && <OutcomeText outcome={{ ok: false, message: lost.join('\n') }} />}
        {imported && <OutcomeText outcome={{ ok: true, message: imported }} />}
        <OutcomeText outcome={outcome} pending={pending} />
      </div>
      {asked.length > 0 && (
        <form onSubmit={sendAnswers} className="max-w-sm space-y-3">
          {[...new Set(asked.map(({ question }) => question))].map((question) => (
            <SelectField
              key={question}
              name={question}
              label={QUESTIONS[question].label}
              required
              options={Object.entries({ '': 'Choose', ...QUESTIONS[question].answers }).map(([value, label]) => ({
                value,
                label,
              }))}
            />
          ))}
          <button className="button button-primary">Import with this answer</button>
        </form>
      )}
    </div>
  );
}

/** `fetch` cannot tell how far an upload has come. */
function upload(
  query: Record<string, string>,
  file: File | null,
  onProgress?: (share: number) => void,
): Promise<UploadOutcome> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open('POST', `/data/upload?${new URLSearchParams(query)}`);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(total > 0 ? loaded / total : 1);
    request.onloadend = () => {
      const cause =
        request.status === 413 ? 'It is larger than the proxy allows.' : 'Check the connection, and try again.';
      resolve((request.response as UploadOutcome | null) ?? { ok: false, message: `It did not arrive. ${cause}` });
    };
    request.send(file);
  });
}
