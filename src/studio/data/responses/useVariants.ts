import { useMemo } from 'react';
import { variantsOf, type Variant } from '../../../io/responses/measuredPlant';
import type { Block } from '../../../loop/blockType';
import { unlessInvalid } from '../../../views/placement';
import { useDesign } from '../../state/designStore';

/** A measured block's data in the open design's models. Empty while the block has a fault. */
export function useVariants(block: Block | undefined): Variant[] {
  const models = useDesign(({ design }) => design.models);
  const widths = useDesign(({ design }) => design.widths);
  return useMemo(
    () => (block ? unlessInvalid(() => variantsOf({ models, widths }, block), []) : []),
    [block, models, widths],
  );
}
