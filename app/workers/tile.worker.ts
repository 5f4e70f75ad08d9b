import { expose } from 'comlink';
import { TileDesk } from './tile-desk';

expose(new TileDesk());
