import { FieldError, type FieldTable, type FieldType } from './reading';
import {
  bool,
  choice,
  color,
  expression,
  listOf,
  mapOf,
  number,
  numbers,
  object,
  oneOrList,
  text,
} from './types';

export const SHIELD_SHAPES = [
  'rectangle',
  'rounded',
  'pill',
  'ellipse',
  'diamond',
  'trapezoid',
  'pentagon',
  'hexagon',
  'escutcheon',
] as const;
const MAX_BANNER_CHARACTERS = 4;

export const SHIELD_RULE_FIELDS = {
  'shield-ref-expression': {
    type: expression,
    help: 'Draws route shields along a line, one for each value, and for each in a list such as `E 12;E 75`.',
    example: 'ref',
  },
  'shield-network-expression': {
    type: expression,
    help: "Chooses among the sheet's `shields`. One value counts for all refs; several pair with them in order.",
    example: 'network',
  },
  'shield-name-expression': {
    type: expression,
    help: "The way's name, which stands in for a missing ref.",
    example: 'name',
  },
  'shield-spacing': {
    type: number(0),
    default: '250',
    help: 'The least distance between two shields of one route, in pixels. Priority, collision and fading are those of labels.',
    example: '400',
  },
} satisfies FieldTable;

const banner: FieldType<string> = {
  ...text,
  read(node, reading) {
    const written = text.read(node, reading);
    if ([...written].length <= MAX_BANNER_CHARACTERS) return written;
    throw new FieldError(
      `A banner can have ${MAX_BANNER_CHARACTERS} characters at most.`,
      node.start,
      'Shorten it, or stack two.',
    );
  },
};

const RECOLOR = object('recolouring', {
  black: {
    type: color,
    default: 'black',
    help: 'What the black of the artwork becomes.',
    example: 'navy',
  },
  white: {
    type: color,
    default: 'white',
    help: 'What its white becomes. Greys lie in between.',
    example: 'gold',
  },
});

export const SHIELD_LOOK = {
  shape: {
    type: choice(SHIELD_SHAPES),
    default: 'rounded',
    help: 'It is 20 pixels high, and as wide as its text needs.',
    example: 'escutcheon',
  },
  fill: {
    type: color,
    default: 'white',
    help: 'The colour of the shape and of its banners.',
    example: 'green',
  },
  stroke: { type: color, default: '"#555"', help: 'The colour of its rim.', example: 'white' },
  'stroke-width': {
    type: number(0, 4),
    default: '1',
    help: 'The width of its rim, in pixels.',
    example: '2',
  },
  'text-color': {
    type: color,
    default: 'black',
    help: 'The colour of the ref and the banners.',
    example: 'white',
  },
  text: {
    type: bool,
    default: 'true',
    help: 'If false, it shows no ref, and needs none.',
    example: 'false',
  },
  padding: {
    type: oneOrList(number(0, 6), numbers('[left, top, right, bottom]', [1, 2, 4], number(0, 12))),
    default: '2',
    help: 'Pixels between the text and the edge: one number, or left, top, right and bottom.',
    example: '[2, 5, 2, 2]',
  },
  image: {
    type: oneOrList(text),
    default: '[]',
    help: 'Artwork in place of the shape, scaled to 20 pixels on its short side. Of several, narrowest first, the first that fits the ref is taken.',
    example: '[narrow.svg, wide.svg]',
  },
  'image-without-ref': {
    type: text,
    help: 'Artwork for a route that has no ref.',
    example: 'blank.svg',
  },
  recolor: {
    type: RECOLOR,
    help: 'Paints black-and-white artwork in two other colours.',
    example: '{black: navy}',
  },
  banners: {
    type: oneOrList(banner),
    default: '[]',
    help: 'Words of up to four characters, stacked above, the first on top.',
    example: '[ALT, BUS]',
  },
} satisfies FieldTable;

/** The same fields, where one that is not given is taken from the shield. */
const OVERRIDES = Object.fromEntries(
  Object.entries(SHIELD_LOOK).map(([name, spec]) => [name, { ...spec, default: undefined }]),
) as unknown as { [K in keyof typeof SHIELD_LOOK]: Omit<(typeof SHIELD_LOOK)[K], 'default'> };

const networks = {
  type: oneOrList(text),
  help: 'The networks that get it. `*` stands for any text; the most specific name wins.',
  example: "[e-road, 'US:I*']",
};

export const SHIELD = object(
  'shield',
  {
    networks,
    ...SHIELD_LOOK,
    variants: {
      type: listOf(object('variant', { networks, ...OVERRIDES }, ['networks'])),
      default: '[]',
      help: 'Other `networks` that get this shield with some fields changed, most often `banners`.',
      example: "[{networks: 'US:I:Business', banners: BUS}]",
    },
    refs: {
      type: mapOf(object('changed fields', OVERRIDES)),
      default: '{}',
      help: 'Single refs that change some fields, most often colours.',
      example: '{66: {fill: brown}}',
    },
    names: {
      type: mapOf(text),
      default: '{}',
      help: "The ref to show for a way's name. Any other name stands in as it is, if it has 16 characters at most.",
      example: '{Ring Road: R}',
    },
  },
  ['networks'],
);
