import '@kitware/vtk.js/Rendering/Profiles/Geometry';
import vtkPan from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballPanManipulator';
import vtkRotate from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballRotateManipulator';
import vtkZoom from '@kitware/vtk.js/Interaction/Manipulators/MouseCameraTrackballZoomToMouseManipulator';
import vtkInteractorStyleManipulator from '@kitware/vtk.js/Interaction/Style/InteractorStyleManipulator';
import vtkRenderer from '@kitware/vtk.js/Rendering/Core/Renderer';
import vtkRenderWindow from '@kitware/vtk.js/Rendering/Core/RenderWindow';
import vtkRenderWindowInteractor from '@kitware/vtk.js/Rendering/Core/RenderWindowInteractor';
import vtkOpenGLRenderWindow from '@kitware/vtk.js/Rendering/OpenGL/RenderWindow';

export type Triple = [number, number, number];
export type Bounds = [number, number, number, number, number, number];

/** From the focus towards the camera, with z up. */
const VIEWS = {
  isometric: [0.55, -1, 0.55],
  front: [0, -1, 0],
  back: [0, 1, 0],
  left: [-1, 0, 0],
  right: [1, 0, 0],
  top: [0, 0, 1],
  bottom: [0, 0, -1],
} satisfies Record<string, Triple>;
export type ViewName = keyof typeof VIEWS;
export const VIEW_NAMES = Object.keys(VIEWS) as ViewName[];

export interface CameraState {
  readonly position: Triple;
  readonly focalPoint: Triple;
  readonly viewUp: Triple;
  readonly parallelScale: number;
}

const MARGIN = 1.14;
const dot = (a: readonly number[], b: readonly number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A vtk.js scene in an element. The camera is orthographic; in 2D it only pans and zooms. */
export class Stage {
  readonly renderer = vtkRenderer.newInstance();
  readonly renderWindow = vtkRenderWindow.newInstance();
  readonly view = vtkOpenGLRenderWindow.newInstance();
  readonly interactor = vtkRenderWindowInteractor.newInstance();
  readonly camera = this.renderer.getActiveCamera();
  /** What `fit` frames; by default whatever is drawn. */
  bounds?: Bounds;
  private readonly style = vtkInteractorStyleManipulator.newInstance();
  private readonly resizing = new ResizeObserver(() => this.resize());
  private request?: number;
  private disposed = false;

  constructor(
    readonly element: HTMLElement,
    readonly dimension: 2 | 3,
    /** The axis that points up in 3D. */
    private readonly up: 1 | 2 = 2,
  ) {
    this.renderWindow.addRenderer(this.renderer);
    this.renderWindow.addView(this.view);
    this.view.setContainer(element);
    this.interactor.setView(this.view);
    this.interactor.initialize();
    this.interactor.bindEvents(element);
    this.interactor.setInteractorStyle(this.style);
    this.setLeftDrag(true);
    this.camera.setParallelProjection(true);
    this.camera.onModified(() => this.style.setCenterOfRotation(this.camera.getFocalPoint()));
    this.resizing.observe(element);
    this.resize();
    this.look('isometric');
  }

  /** Whether the left button moves the camera. A drawing tool turns it off; the other buttons go on working. */
  setLeftDrag(movesCamera: boolean): void {
    const turn = (button: number): ReturnType<typeof vtkPan.newInstance | typeof vtkRotate.newInstance> =>
      this.dimension === 2
        ? vtkPan.newInstance({ button })
        : vtkRotate.newInstance({ button, useWorldUpVec: true, worldUpVec: this.oriented([0, 0, 1]) } as object);
    this.style.removeAllMouseManipulators();
    for (const manipulator of [
      ...(movesCamera ? [turn(1), vtkPan.newInstance({ button: 1, shift: true })] : []),
      vtkPan.newInstance({ button: 2 }),
      movesCamera ? vtkPan.newInstance({ button: 3 }) : turn(3),
      vtkZoom.newInstance({ dragEnabled: false, scrollEnabled: true }),
    ])
      this.style.addMouseManipulator(manipulator);
  }

  /** Draws before the next screen refresh, however often it is asked. */
  render(): void {
    if (this.disposed) return;
    this.request ??= requestAnimationFrame(() => {
      this.request = undefined;
      this.renderNow();
    });
  }

  renderNow(): void {
    if (this.disposed || this.element.clientWidth === 0) return;
    this.renderer.resetCameraClippingRange();
    this.renderWindow.render();
  }

  look(name: ViewName): void {
    const flat = this.dimension === 2;
    const away: Triple = flat ? [0, 0, 1] : this.oriented(VIEWS[name]);
    this.camera.setFocalPoint(0, 0, 0);
    this.camera.setPosition(...away);
    this.camera.setViewUp(
      flat ? [0, 1, 0] : this.oriented(name === 'top' || name === 'bottom' ? [0, 1, 0] : [0, 0, 1]),
    );
    this.fit();
  }

  /** Fills the view with the bounds, keeping the camera's direction. */
  fit(bounds = this.bounds ?? (this.renderer.computeVisiblePropBounds() as Bounds)): void {
    if (!(bounds[0] <= bounds[1])) return;
    this.renderer.resetCamera(bounds);
    const half = [0, 2, 4].map((k) => (bounds[k + 1] - bounds[k]) / 2);
    const [across, upward] = this.screenAxes().map((axis) => dot(axis.map(Math.abs), half));
    const [width, height] = this.view.getSize();
    this.camera.setParallelScale(MARGIN * Math.max(upward, (across * height) / width) || 1);
    this.render();
  }

  /** The directions of the screen's right and top, and the one towards the viewer. */
  screenAxes(): [Triple, Triple, Triple] {
    const matrix = this.camera.getViewMatrix();
    const row = (k: number): Triple => [matrix[4 * k], matrix[4 * k + 1], matrix[4 * k + 2]];
    return [row(0), row(1), row(2)];
  }

  /** The length that one CSS pixel spans. */
  get pixelSize(): number {
    return (2 * this.camera.getParallelScale()) / Math.max(1, this.element.clientHeight);
  }

  /** CSS pixels from the element's top left corner. */
  toScreen(point: readonly number[]): [number, number] {
    const offset = this.camera.getFocalPoint().map((x, k) => (point[k] ?? 0) - x);
    const [across, upward] = this.screenAxes().map((axis) => dot(axis, offset) / this.pixelSize);
    return [this.element.clientWidth / 2 + across, this.element.clientHeight / 2 - upward];
  }

  /** The point under a pixel, in the plane through the focus that faces the viewer. */
  toWorld(x: number, y: number): Triple {
    const [right, top] = this.screenAxes();
    const [across, upward] = [x - this.element.clientWidth / 2, this.element.clientHeight / 2 - y];
    return this.camera
      .getFocalPoint()
      .map((at, k) => at + this.pixelSize * (across * right[k] + upward * top[k])) as Triple;
  }

  get cameraState(): CameraState {
    const { camera } = this;
    const [position, focalPoint, viewUp] = [camera.getPosition(), camera.getFocalPoint(), camera.getViewUp()];
    return { position, focalPoint, viewUp, parallelScale: camera.getParallelScale() };
  }

  set cameraState({ position, focalPoint, viewUp, parallelScale }: CameraState) {
    this.camera.set({ position, focalPoint, viewUp, parallelScale });
    this.render();
  }

  /** Calls back after each move of the camera or change of size. Gives the function that stops it. */
  onCamera(listener: () => void): () => void {
    const subscription = this.camera.onModified(listener);
    return () => subscription.unsubscribe();
  }

  /** The scene at a size of its own, with all that is now in view. Draw on it, or call `toBlob`. */
  capture(width: number, height: number): HTMLCanvasElement {
    const [shownWidth, shownHeight] = this.view.getSize();
    const scale = this.camera.getParallelScale();
    const picture = Object.assign(document.createElement('canvas'), { width, height });
    this.view.setSize(width, height);
    this.camera.setParallelScale(scale * Math.max(1, (shownWidth / shownHeight) * (height / width)));
    this.renderer.resetCameraClippingRange();
    this.renderWindow.render();
    picture.getContext('2d')?.drawImage(this.view.getCanvas() as HTMLCanvasElement, 0, 0);
    this.view.setSize(shownWidth, shownHeight);
    this.camera.setParallelScale(scale);
    this.renderNow();
    return picture;
  }

  dispose(): void {
    this.disposed = true;
    if (this.request !== undefined) cancelAnimationFrame(this.request);
    this.resizing.disconnect();
    this.interactor.unbindEvents();
    const canvas = this.view.getCanvas();
    this.interactor.delete();
    this.view.delete();
    canvas?.remove();
    // A browser allows few contexts, and would otherwise hold this one until it collects the canvas.
    canvas?.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext();
  }

  private oriented([x, y, z]: Triple): Triple {
    return this.up === 2 ? [x, y, z] : [x, z, -y];
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.element;
    if (clientWidth === 0 || clientHeight === 0) return;
    this.view.setSize(Math.round(clientWidth * devicePixelRatio), Math.round(clientHeight * devicePixelRatio));
    this.camera.modified();
    this.render();
  }
}

/** y where gravity acts mostly along it, otherwise z. */
export const upAxis = (gravity: readonly number[] = []): 1 | 2 =>
  Math.abs(gravity[1] ?? 0) > Math.abs(gravity[2] ?? 0) ? 1 : 2;
