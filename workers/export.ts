import { expose } from 'comlink';
import { EXPORTER } from './exporter';

expose(EXPORTER);
