import type { ShieldLook } from '../style/shields';
import type { Pixel } from '../tiles/screen-path';

export const SHIELD_SIDE = 20;
export const BANNER_HEIGHT = 9;
const [LEAST_TEXT, COMFORTABLE_TEXT, MOST_TEXT] = [8, 11, 14];
/** A shape grows to this width before its text shrinks below the comfortable size. */
const COMFORTABLE_WIDTH = 36;
const MOST_WIDTH = 400;
/** The height of capitals and digits, in text sizes. */
export const CAP_HEIGHT = 0.73;
const ARC_STEPS = 10;

type Shape = ShieldLook['shape'];

/** In pixels from a shield's top left corner. */
export interface ShieldLayout {
  width: number;
  height: number;
  /** Convex and clockwise. */
  outline: Pixel[];
  textSize: number;
  textCentre: Pixel;
}

function arc([x, y]: Pixel, [across, down]: Pixel, firstQuarter: number): Pixel[] {
  return Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
    const angle = ((firstQuarter + step / ARC_STEPS) * Math.PI) / 2;
    return [x + across * Math.cos(angle), y + down * Math.sin(angle)];
  });
}

function roundedBox(width: number, height: number, radii: Pixel): Pixel[] {
  const [across, down] = radii;
  const centres: Pixel[] = [
    [width - across, height - down],
    [across, height - down],
    [across, down],
    [width - across, down],
  ];
  return centres.flatMap((centre, quarter) => arc(centre, radii, quarter));
}

/** Pairs up numbers that are written in a row. */
function corners(...values: number[]): Pixel[] {
  return values.flatMap((y, at): Pixel[] => (at % 2 === 1 ? [[values[at - 1], y]] : []));
}

/** The lower right half of an escutcheon, which ends in a point. */
function flank(width: number, height: number): Pixel[] {
  return Array.from({ length: ARC_STEPS + 1 }, (_, step) => {
    const share = step / ARC_STEPS;
    return [width - (width / 2) * share ** 2, height * (0.5 + 0.7 * share - 0.2 * share ** 2)];
  });
}

const OUTLINES: Record<Shape, (width: number, height: number) => Pixel[]> = {
  rectangle: (w, h) => corners(0, 0, w, 0, w, h, 0, h),
  rounded: (w, h) => roundedBox(w, h, [4, 4]),
  pill: (w, h) => roundedBox(w, h, [h / 2, h / 2]),
  ellipse: (w, h) => roundedBox(w, h, [w / 2, h / 2]),
  diamond: (w, h) => corners(w / 2, 0, w, h / 2, w / 2, h, 0, h / 2),
  trapezoid: (w, h) => corners(0, 0, w, 0, w - 4, h, 4, h),
  pentagon: (w, h) => corners(0, 0, w, 0, w, h * 0.7, w / 2, h, 0, h * 0.7),
  hexagon: (w, h) => corners(5, 0, w - 5, 0, w, h / 2, w - 5, h, 5, h, 0, h / 2),
  escutcheon: (w, h) => [
    ...corners(0, 0, w, 0),
    ...flank(w, h),
    ...flank(w, h)
      .map(([x, y]): Pixel => [w - x, y])
      .reverse(),
  ],
};

/** How far the text is raised in shapes that narrow toward the bottom. */
const TEXT_RISE: Partial<Record<Shape, number>> = {
  trapezoid: 0.5,
  pentagon: 1.5,
  escutcheon: 1.5,
};

export function isInside(outline: readonly Pixel[], [x, y]: Pixel): boolean {
  return outline.every(([fromX, fromY], index) => {
    const [toX, toY] = outline[(index + 1) % outline.length];
    return (toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX) >= -1e-9;
  });
}

/** With the largest text that fits, or with a size of 0. `textWidth` is that of a text of size 1. */
function fit(
  shape: Shape,
  width: number,
  height: number,
  padding: readonly number[],
  textWidth: number,
): ShieldLayout {
  const [left, top, right, bottom] = [0, 1, 2, 3].map((side) => padding[side % padding.length]);
  const outline = OUTLINES[shape](width, height);
  const [x, y] = [
    (width + left - right) / 2,
    (height + top - bottom) / 2 - (TEXT_RISE[shape] ?? 0),
  ];
  const layout = { width, height, outline, textCentre: [x, y] as Pixel };
  for (let textSize = MOST_TEXT; textSize >= LEAST_TEXT; textSize -= 0.5) {
    const [across, down] = [(textWidth * textSize) / 2, (CAP_HEIGHT * textSize) / 2];
    const [west, north, east, south] = [x - across, y - down, x + across, y + down];
    // The padding counts straight out from each side, so a round corner may come a little closer.
    const reach = corners(
      ...[west - left, north, west - left, south, east + right, north, east + right, south],
      ...[west, north - top, east, north - top, west, south + bottom, east, south + bottom],
    );
    if (reach.every((pixel) => isInside(outline, pixel))) return { ...layout, textSize };
  }
  return { ...layout, textSize: 0 };
}

/** The narrowest shape in which the text reads well. */
export function layOutShape({ shape, padding }: ShieldLook, textWidth: number): ShieldLayout {
  for (let width = SHIELD_SIDE; width <= MOST_WIDTH; width++) {
    const layout = fit(shape, width, SHIELD_SIDE, padding, textWidth);
    if (layout.textSize >= (width < COMFORTABLE_WIDTH ? COMFORTABLE_TEXT : LEAST_TEXT))
      return layout;
  }
  // The padding leaves no room at any width.
  const width = Math.max(SHIELD_SIDE, Math.ceil(textWidth * LEAST_TEXT * 2));
  return { ...fit(shape, width, SHIELD_SIDE, [0], textWidth), textSize: LEAST_TEXT };
}

/** Chooses among artwork of these sizes, narrowest first. Text that fits none is to be squeezed. */
export function layOutImage(
  { padding }: ShieldLook,
  textWidth: number,
  sizes: readonly Pixel[],
): ShieldLayout & { image: number } {
  const layouts = sizes.map(([width, height], image) => {
    const scale = SHIELD_SIDE / Math.min(width, height);
    return {
      ...fit(
        'rectangle',
        Math.round(width * scale),
        Math.round(height * scale),
        padding,
        textWidth,
      ),
      image,
    };
  });
  const chosen =
    layouts.find(({ textSize }) => textSize >= COMFORTABLE_TEXT) ?? layouts[layouts.length - 1];
  return { ...chosen, textSize: Math.max(LEAST_TEXT, chosen.textSize) };
}
