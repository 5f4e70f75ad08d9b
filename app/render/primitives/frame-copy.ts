import { type Command, type GpuContext, type GpuTexture, privates } from 'weitblick-cesium';

const FRAGMENT = /* glsl */ `
uniform sampler2D u_copy;
void main() { out_FragColor = texelFetch(u_copy, ivec2(gl_FragCoord.xy), 0); }
`;

/** The map without its highlights, so that moving a highlight need not draw the map again. */
export class FrameCopy {
  /** Paints the copy. */
  readonly command: Command;
  private texture: GpuTexture | undefined;

  constructor(private readonly context: GpuContext) {
    const shader = new privates.ShaderSource({
      sources: [FRAGMENT],
      defines: ['LOG_DEPTH_READ_ONLY'],
    });
    this.command = context.createViewportQuadCommand(shader, {
      uniformMap: { u_copy: () => this.texture },
      renderState: privates.RenderState.fromCache({ depthMask: false }),
      pass: privates.Pass.OPAQUE,
    });
  }

  /** Call it before the frame's draws, since making a texture would unbind theirs. */
  prepare(): void {
    const { context } = this;
    const { drawingBufferWidth: width, drawingBufferHeight: height } = context._gl;
    if (this.texture?.width === width && this.texture.height === height) return;
    this.texture?.destroy();
    this.texture = new privates.Texture({
      context,
      width,
      height,
      sampler: privates.Sampler.NEAREST,
      flipY: false,
    });
  }

  /** Copies the viewport that is being drawn. Across the antimeridian, a flat view has two. */
  take(): void {
    const gl = this.context._gl;
    const source = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;
    const [x, y, width, height] = gl.getParameter(gl.VIEWPORT) as Int32Array;
    const [right, top] = [x + width, y + height];
    const target = gl.createFramebuffer();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, target);
    gl.framebufferTexture2D(
      gl.DRAW_FRAMEBUFFER,
      gl.COLOR_ATTACHMENT0,
      gl.TEXTURE_2D,
      this.texture?._texture ?? null,
      0,
    );
    gl.blitFramebuffer(x, y, right, top, x, y, right, top, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, source);
    gl.deleteFramebuffer(target);
  }

  destroy(): void {
    this.texture?.destroy();
  }
}
