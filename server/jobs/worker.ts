// Where a worker thread starts.
import { HELPER_WORK } from '../files/hash-many.ts';
import { LANE_WORK } from '../files/lanes.ts';
import { SUBTREE_WORK } from '../files/subtrees.ts';
import { FILE_WORK } from '../files/work.ts';
import { KEY_WORK } from '../keys/work.ts';
import { serve } from '../workers/serve.ts';
import { JOBS } from './table.ts';

serve([FILE_WORK, LANE_WORK, SUBTREE_WORK, HELPER_WORK, KEY_WORK, ...JOBS.map(({ work }) => work)]);
