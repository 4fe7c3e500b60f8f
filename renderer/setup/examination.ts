import { create } from 'zustand';
import { error } from '../../solver/case/problem.ts';
import { useDocument } from '../state/document.ts';
import { useHost } from '../state/host.ts';
import { Background } from './background/background.ts';
import type { Preview, Survey } from './background/survey.ts';

const MOST_PREVIEWED = 1_000_000;
const PAUSE_MILLISECONDS = 60;
/** Work on an older text is given up after this long, unless large files would have to be read again. */
const PATIENCE_MILLISECONDS = 1500;
const SMALL_FILE_BYTES = 3e6;

interface Examination extends Survey {
  /** The text that all this is about; it lags behind the document's. */
  readonly text?: string;
  readonly preview?: Preview;
  readonly busy: boolean;
}

const NOTHING = { problems: [], glyphs: [], plan: undefined, preview: undefined, text: undefined, busy: false };

/** The problems, size and particles of the open case, worked out in the background after each edit. */
export const useExamination = create<Examination>(() => NOTHING);

const worker = new Background();
let latest = 0;
let working: Promise<void> = Promise.resolve();

async function examine(turn: number): Promise<void> {
  const { text, files } = useDocument.getState();
  const show = (found: Partial<Examination>): void => void (turn === latest && useExamination.setState(found));
  try {
    const machineBytes = useHost.getState().machine?.memoryBytes ?? Infinity;
    const survey = await worker.ask('examine', { text, machineBytes }, files);
    show({ ...survey, text });
    const count = survey.plan ? survey.plan.particles.moving + survey.plan.particles.wall : Infinity;
    const isWanted = turn === latest && count <= MOST_PREVIEWED;
    show({ preview: isWanted ? await worker.ask('particles', undefined, files) : undefined, busy: false });
  } catch (thrown) {
    const problem = error([], `The case could not be checked: ${(thrown as Error).message}`, 'Undo the last change.');
    show({ ...NOTHING, text, problems: [problem] });
  }
}

function request(): void {
  const turn = ++latest;
  useExamination.setState({ busy: true, preview: undefined });
  const isCheap = [...useDocument.getState().files.values()].every(({ length }) => length < SMALL_FILE_BYTES);
  const impatience = setTimeout(() => isCheap && turn === latest && worker.stop(), PATIENCE_MILLISECONDS);
  working = working.then(async () => {
    clearTimeout(impatience);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    if (turn === latest) await examine(turn);
  });
}

useDocument.subscribe((now, before) => {
  if (now.serial !== before.serial) useExamination.setState(NOTHING);
  if (now.isOpen && (now.text !== before.text || now.files !== before.files)) request();
});
