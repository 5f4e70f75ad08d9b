import {
  BlendingState,
  Cartesian3,
  type GpuContext,
  type GpuResource,
  privates,
  type UniformMap,
} from 'weitblick-cesium';
import type { BatchKind } from '../../../core/batch/batch';
import { getOrCreate } from '../../../core/common/collections';
import { LINE_FRAGMENT, LINE_VERTEX } from '../shaders/line';
import { POINT_FRAGMENT, POINT_VERTEX } from '../shaders/point';
import { SURFACE_FRAGMENT, SURFACE_VERTEX } from '../shaders/surface';
import type { BatchPrimitive } from './batch-primitive';
import { Quads } from './gpu';
import { IconAtlas, type IconEvents } from './icon-atlas';
import { PaintOrder } from './paint-order';
import { PickIds } from './pick-ids';

const SHADERS = {
  line: [LINE_VERTEX, LINE_FRAGMENT],
  point: [POINT_VERTEX, POINT_FRAGMENT],
  surface: [SURFACE_VERTEX, SURFACE_FRAGMENT],
};

/** What all batches of a view share. */
export class Resources {
  readonly quads: Quads;
  readonly order: PaintOrder;
  readonly icons: IconAtlas;
  readonly pickIds = new PickIds<BatchPrimitive>();
  /** The value of `u_flat`. */
  readonly flat = new Cartesian3();
  readonly uniforms: UniformMap;
  private readonly programs = new Map<BatchKind, GpuResource>();

  constructor(
    readonly context: GpuContext,
    iconEvents: IconEvents,
  ) {
    this.quads = new Quads(context);
    this.order = new PaintOrder(context);
    this.icons = new IconAtlas(context, iconEvents);

    // Read at each draw: in 2D, Cesium moves the camera within a frame.
    const eyePart = (part: (value: number) => number) => {
      const result = new Cartesian3();
      return (): Cartesian3 => {
        const matrix = context.uniformState.inverseView;
        return Cartesian3.fromElements(
          part(matrix[12]),
          part(matrix[13]),
          part(matrix[14]),
          result,
        );
      };
    };
    this.uniforms = {
      u_eyeHigh: eyePart(Math.fround),
      u_eyeLow: eyePart((value) => value - Math.fround(value)),
      u_flat: () => this.flat,
      u_orders: () => this.order.texture,
      u_icons: () => this.icons.texture,
    };
  }

  /** Textures must not be made in the middle of a draw, where it would unbind others. */
  prepareTextures(): GpuResource[] {
    return [this.order.texture, this.icons.texture];
  }

  program(kind: BatchKind): GpuResource {
    return getOrCreate(this.programs, kind, () => {
      const [vertex, fragment] = SHADERS[kind];
      // The define tells Cesium to leave depth to us.
      const source = new privates.ShaderSource({
        sources: [fragment],
        defines: ['LOG_DEPTH_READ_ONLY'],
      });
      const { context } = this;
      return privates.ShaderProgram.fromCache({
        context,
        vertexShaderSource: vertex,
        fragmentShaderSource: source,
      });
    });
  }

  renderState(testsDepth: boolean, blends: boolean): object {
    return privates.RenderState.fromCache({
      depthTest: { enabled: testsDepth, func: WebGL2RenderingContext.LEQUAL },
      depthMask: !blends,
      blending: blends ? (BlendingState.PRE_MULTIPLIED_ALPHA_BLEND as object) : undefined,
    });
  }

  destroy(): void {
    this.quads.destroy();
    this.order.dropTexture();
    this.icons.dropTexture();
    for (const program of this.programs.values()) program.destroy();
  }
}
