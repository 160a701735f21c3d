import type { Camera, Vector } from "./camera.js";
import { FRAGMENT, PLAIN_VERTEX, STROKE_VERTEX, TEXTURE_WIDTH } from "./shaders.js";

/** Vertices on the graphics card, each x, y, z and a cell. */
export interface Batch {
  readonly buffer: WebGLBuffer;
  readonly count: number;
}

/** One batch, and how it is drawn. Sizes are in pixels. */
export interface Layer {
  readonly batch: Batch;
  /** Lines take the vertices in pairs. */
  readonly as: "faces" | "hairlines" | "strokes";
  readonly width?: number;
  /** Red, green, blue and opacity, instead of the cells' colours. */
  readonly ink?: Vector;
  readonly opacity?: number;
  readonly isShaded?: boolean;
  /** What has a dot product with the first three above the fourth is left out. */
  readonly plane?: Vector;
  /** Towards the eye, to show in front of what it lies on. */
  readonly lift?: number;
}

const NO_WEBGL =
  "The picture needs WebGL 2, which this browser lacks or has turned off. Turn on graphics acceleration or try another browser, or open results.pvd in ParaView.";

/** Draws layers with WebGL, and tells which cell a pixel shows. */
export class Painter {
  readonly #gl: WebGL2RenderingContext;
  readonly #programs: Record<"plain" | "stroke", WebGLProgram>;
  readonly #picking: WebGLFramebuffer;

  constructor(private readonly canvas: HTMLCanvasElement) {
    // The buffer is kept so that the picture can be saved and printed.
    const gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    if (!gl) throw new Error(NO_WEBGL);
    this.#gl = gl;
    this.#programs = { plain: link(gl, PLAIN_VERTEX), stroke: link(gl, STROKE_VERTEX) };
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthFunc(gl.LEQUAL);
    gl.polygonOffset(1, 1);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.disable(gl.DITHER);
    gl.bindFramebuffer(gl.FRAMEBUFFER, (this.#picking = gl.createFramebuffer()));
    for (const [format, attachment] of [
      [gl.RGBA8, gl.COLOR_ATTACHMENT0],
      [gl.DEPTH_COMPONENT24, gl.DEPTH_ATTACHMENT],
    ]) {
      const store = gl.createRenderbuffer();
      gl.bindRenderbuffer(gl.RENDERBUFFER, store);
      gl.renderbufferStorage(gl.RENDERBUFFER, format, 1, 1);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, store);
    }
  }

  upload(vertices: Float32Array): Batch {
    const gl = this.#gl;
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
    return { buffer, count: vertices.length / 4 };
  }

  release({ buffer }: Batch): void {
    this.#gl.deleteBuffer(buffer);
  }

  /** Four bytes for each cell, in whole rows of the texture. */
  setColours(colours: Uint8Array): void {
    const gl = this.#gl;
    const rows = colours.length / 4 / TEXTURE_WIDTH;
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGBA,
      TEXTURE_WIDTH,
      rows,
      0,
      gl.RGBA,
      gl.UNSIGNED_BYTE,
      colours,
    );
  }

  draw(layers: readonly Layer[], camera: Camera): void {
    const [gl, { canvas }] = [this.#gl, this];
    const [width, height] = [camera.width, camera.height].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.enable(gl.BLEND);
    gl.clearColor(1, 1, 1, 1);
    this.#paint(layers, camera, false);
  }

  /** The cell at that pixel, behind whatever is see-through; −1 if there is none. */
  pick(layers: readonly Layer[], camera: Camera, x: number, y: number): number {
    const gl = this.#gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#picking);
    gl.viewport(-Math.floor(x), Math.floor(y) + 1 - camera.height, camera.width, camera.height);
    gl.disable(gl.BLEND);
    gl.clearColor(0, 0, 0, 0);
    this.#paint(
      layers.filter(({ ink, opacity }) => !ink && !opacity),
      camera,
      true,
    );
    const pixel = new Uint8Array(4);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return new DataView(pixel.buffer).getUint32(0, true) - 1;
  }

  #paint(layers: readonly Layer[], camera: Camera, isPicking: boolean): void {
    const gl = this.#gl;
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    if (!camera.isFlat) gl.enable(gl.DEPTH_TEST);
    for (const { batch, as, ink, opacity = 1, ...layer } of layers) {
      const isStroke = as === "strokes";
      const program = this.#programs[isStroke ? "stroke" : "plain"];
      const at = (name: string) => gl.getUniformLocation(program, name);
      gl.useProgram(program);
      gl.uniformMatrix3fv(at("basis"), false, camera.basis.flat());
      gl.uniform2fv(at("centre"), camera.centre);
      gl.uniform2f(at("viewport"), camera.width, camera.height);
      gl.uniform1f(at("pixelsPerUnit"), camera.pixelsPerUnit);
      gl.uniform1f(at("lift"), camera.isFlat ? 0 : (layer.lift ?? 0));
      gl.uniform1f(at("width"), layer.width ?? 1);
      gl.uniform1f(at("opacity"), opacity);
      gl.uniform4fv(at("ink"), [...(ink ?? [0, 0, 0, 0])]);
      gl.uniform4fv(at("plane"), [...(layer.plane ?? [0, 0, 0, 1])]);
      gl.uniform1i(at("isShaded"), Number(layer.isShaded ?? false));
      gl.uniform1i(at("isPicking"), Number(isPicking));
      gl.depthMask(isPicking || (as === "faces" && opacity === 1));
      gl.bindBuffer(gl.ARRAY_BUFFER, batch.buffer);
      gl.disableVertexAttribArray(1);
      for (const slot of isStroke ? [0, 1] : [0]) {
        gl.enableVertexAttribArray(slot);
        gl.vertexAttribPointer(slot, 4, gl.FLOAT, false, isStroke ? 32 : 16, 16 * slot);
        gl.vertexAttribDivisor(slot, Number(isStroke));
      }
      if (isStroke) gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, batch.count / 2);
      else gl.drawArrays(as === "faces" ? gl.TRIANGLES : gl.LINES, 0, batch.count);
    }
  }
}

function link(gl: WebGL2RenderingContext, vertexSource: string): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, vertexSource],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) throw new Error(NO_WEBGL);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (gl.getProgramParameter(program, gl.LINK_STATUS)) return program;
  throw new Error(`The graphics driver cannot draw the picture. ${gl.getProgramInfoLog(program)}`);
}
