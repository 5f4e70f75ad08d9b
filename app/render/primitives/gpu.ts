import {
  type GpuContext,
  type GpuVertexArray,
  type GpuTexture,
  IndexDatatype,
  PixelDatatype,
  PixelFormat,
  privates,
} from 'weitblick-cesium';
import { TEXTURE_WIDTH } from '../../../core/batch/batch';

/** A texture for `texelFetch`. The array must have a length that `textureLength` gave. */
export function dataTexture(context: GpuContext, data: Float32Array | Uint32Array): GpuTexture {
  const width = Math.min(TEXTURE_WIDTH, data.length / 4);
  const isFloat = data instanceof Float32Array;
  return new privates.Texture({
    context,
    source: { width, height: data.length / 4 / width, arrayBufferView: data },
    pixelFormat: isFloat ? PixelFormat.RGBA : PixelFormat.RGBA_INTEGER,
    pixelDatatype: isFloat ? PixelDatatype.FLOAT : PixelDatatype.UNSIGNED_INT,
    sampler: privates.Sampler.NEAREST,
    flipY: false,
  });
}

/** Our shaders fetch their vertices by index, so a vertex array needs no attributes. */
export function indexArray(context: GpuContext, indices: Uint32Array): GpuVertexArray {
  const indexBuffer = privates.Buffer.createIndexBuffer({
    context,
    typedArray: indices,
    usage: privates.BufferUsage.STATIC_DRAW,
    indexDatatype: IndexDatatype.UNSIGNED_INT,
  });
  return new privates.VertexArray({ context, attributes: [], indexBuffer });
}

const QUAD_CORNERS = [0, 1, 2, 2, 1, 3];
export const INDICES_PER_QUAD = QUAD_CORNERS.length;

/** The indices of any number of quads, shared by all lines and points. */
export class Quads {
  private capacity = 0;
  private array: GpuVertexArray | undefined;

  constructor(private readonly context: GpuContext) {}

  get vertexArray(): GpuVertexArray | undefined {
    return this.array;
  }

  reserve(count: number): void {
    if (count <= this.capacity) return;
    this.capacity = 2 ** Math.ceil(Math.log2(Math.max(count, 4096)));
    const indices = new Uint32Array(this.capacity * INDICES_PER_QUAD);
    for (let at = 0; at < indices.length; at++) {
      indices[at] = Math.floor(at / INDICES_PER_QUAD) * 4 + QUAD_CORNERS[at % INDICES_PER_QUAD];
    }
    this.array?.destroy();
    this.array = indexArray(this.context, indices);
  }

  destroy(): void {
    this.array?.destroy();
  }
}
