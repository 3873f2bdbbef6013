import { Bundle } from './bundle';
import { highest, rescaled, type Piece } from './pieces';
import { isInside, type Point, type Program, type StepResult } from './program';
import type { LocalModel, Proposal, Search, Visit } from './search';
import type { Plane } from './tangentProgram';
import { largestEntry } from './vector';

/** The barrier is first kept below this, or twice its first value. */
const FIRST_CEILING = 20;
/** A ceiling that holds the result back is raised by this factor, up to the last. */
const RAISE = 10;
const LAST_CEILING = 1e5;
/** The halvings that look for the last point inside the domain. */
const BACKTRACKS = 4;

/**
 * The trust-region bundle method with a barrier (Apkarian and Noll, "Structured H∞-control of infinite
 * dimensional systems", algorithm 2). It minimises max(f, a·s), where s is the program's barrier and a
 * makes a·s reach f when s reaches a ceiling. Steps stay in a box, which shrinks only when cuts would not
 * have prevented a bad one. A trial outside the domain halves the box, and adds a repelling cut: a tangent
 * to the barrier from a point on the way there at which it is steep.
 */
export class TrustRegion extends Bundle {
  private radius = 1;
  private ceiling: number;
  /** Whether the tangent program is limited to the box. */
  private boxed = false;
  /** The objective's value and scale when the step began, which fix a. */
  private level = { top: 0, size: 1 };

  constructor(...start: ConstructorParameters<typeof Search>) {
    super(...start);
    this.ceiling = Math.max(FIRST_CEILING, 2 * this.height());
  }

  override continueOn(program: Program, point: Point): void {
    super.continueOn(program, point);
    this.radius = 1;
  }

  override step(): StepResult {
    for (;;) {
      this.level = { top: highest(this.point.objective), size: this.size };
      this.ceiling = Math.max(this.ceiling, this.height());
      const result = super.step();
      const heldBack = this.height() > 0.8 * this.ceiling && this.ceiling < LAST_CEILING;
      if (heldBack) this.ceiling *= result === 'moved' ? Math.SQRT2 : RAISE;
      if (result === 'moved' || !heldBack) return result;
      this.radius = 1;
    }
  }

  override merit(point = this.point): number {
    // At the iterate the barrier is below the objective, by the choice of a.
    return super.merit(point === this.point ? point : this.withBarrier(point));
  }

  protected override model(): LocalModel {
    const own = super.model();
    const barrier = this.height() > this.ceiling / 4 ? this.barrier(this.point) : [];
    return { ...own, objective: [...own.objective, ...this.facets(barrier, 4)] };
  }

  protected override proposeStep(): Proposal {
    const model = this.model();
    const free = this.propose(model);
    this.boxed = largestEntry(free.direction) > this.radius;
    const proposal = this.boxed ? this.propose(model) : free;
    this.boxed = false;
    return proposal;
  }

  protected override bounds(): Plane[] {
    const sides = this.boxed ? [1, -1] : [];
    const box = sides.flatMap((sign) =>
      Array.from(this.x, (_, i) => ({
        value: -this.radius,
        slope: this.x.map((__, k) => (k === i ? sign : 0)),
      })),
    );
    return [...super.bounds(), ...box];
  }

  protected override shorten(direction: Float64Array): void {
    this.radius = Math.min(this.radius, largestEntry(direction)) / 2;
  }

  protected override accept(direction: Float64Array, trusted: boolean): void {
    if (trusted) this.radius = Math.max(this.radius, 2 * largestEntry(direction));
  }

  protected override learn(visit: Visit, direction: Float64Array): void {
    if (isInside(visit.point))
      return this.addCuts({ ...visit, point: this.withBarrier(visit.point) });
    let [inside, outside] = [0, 1];
    let last: Visit | undefined;
    for (let k = 0; k < BACKTRACKS; k++) {
      const share = (inside + outside) / 2;
      const found = this.visit(direction.map((value) => share * value));
      if (isInside(found.point)) [inside, last] = [share, found];
      else outside = share;
    }
    const objective = last ? this.barrier(last.point) : [];
    if (last && objective.length > 0)
      this.addCuts({ ...last, point: { ...last.point, objective } });
    this.shorten(direction);
  }

  /** s at the iterate. */
  private height(): number {
    return highest(this.point.barrier?.() ?? []);
  }

  /** a·s, shifted where the objective is not its own scale. */
  private barrier({ barrier }: Point): Piece[] {
    const { top, size } = this.level;
    return rescaled(barrier?.() ?? [], size / this.ceiling, top - size);
  }

  private withBarrier(point: Point): Point {
    return isInside(point)
      ? { ...point, objective: [...point.objective, ...this.barrier(point)] }
      : point;
  }
}
