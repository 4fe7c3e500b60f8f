import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useDocument } from '../../state/document.ts';
import { useExamination } from '../examination.ts';
import { useSetup } from '../state.ts';

const QUIET_MILLISECONDS = 600;
const LINE_PIXELS = 18;

/** A text area gives back only \n, so a file with Windows line ends gets them again. */
function commit(typed: string): void {
  const { text, rewrite } = useDocument.getState();
  rewrite('Edit the JSON', text.includes('\r\n') ? typed.replaceAll('\n', '\r\n') : typed);
}

/** The case as text. Typing here reaches the rest of the window after a pause. */
export function JsonView(): ReactNode {
  const text = useDocument((state) => state.text);
  const problems = useExamination((state) => state.problems);
  const shownLine = useSetup((state) => state.shownProblem?.line);
  const [typed, setTyped] = useState<string>();
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => {
      commit(typed);
      setTyped(undefined);
    }, QUIET_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [typed]);
  useEffect(() => void (shownLine && scroller.current?.scrollTo({ top: (shownLine - 6) * LINE_PIXELS })), [shownLine]);
  const shown = typed ?? text.replaceAll('\r\n', '\n');
  const lines = shown.split('\n');
  const width = lines.reduce((most, { length }) => Math.max(most, length), 0);
  return (
    <div className="json" ref={scroller} style={{ lineHeight: `${LINE_PIXELS}px` }}>
      <pre aria-hidden>{lines.map((_, k) => k + 1).join('\n')}</pre>
      {[...problems.entries()].map(
        ([k, { line, severity }]) =>
          line && (
            <mark key={k} data-severity={severity} style={{ top: (line - 1) * LINE_PIXELS, height: LINE_PIXELS }} />
          ),
      )}
      <textarea
        aria-label="Case as JSON"
        spellCheck={false}
        wrap="off"
        rows={lines.length + 1}
        cols={width + 4}
        value={shown}
        onChange={({ currentTarget }) => {
          setTyped(currentTarget.value);
          useSetup.setState({ json: true });
        }}
        onBlur={() => {
          if (typed !== undefined) commit(typed);
          setTyped(undefined);
        }}
      />
    </div>
  );
}
