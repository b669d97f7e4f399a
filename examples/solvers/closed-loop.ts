// Model-predictive control in closed loop: plan, apply the first torque, measure, and plan again from the last plan.
// It needs Ipopt.
//   npx tsx examples/solvers/closed-loop.ts
import { solve, type SolveResult } from 'cutegrad/solvers';
import problem, { h, u } from '../../dsl-examples/mpc.js';

/** The real pendulum moves in finer steps than the model, and has friction that the model lacks. */
function advance([angle, speed]: number[], torque: number): number[] {
  for (let k = 0; k < 10; k++) {
    speed += (h / 10) * (torque + Math.sin(angle) - 0.1 * speed);
    angle += (h / 10) * speed;
  }
  return [angle, speed];
}

let state = [1, 0];
let plan: SolveResult | undefined;
console.log('time\tangle\ttorque\titerations');
for (let step = 0; step <= 120; step++) {
  plan = await solve(problem.withParameters({ state }), { solver: 'ipopt', warmStart: plan });
  if (plan.status !== 'optimal') throw new Error(plan.message);
  const torque = plan.value(u[0]);
  if (step % 10 === 0)
    console.log([(step * h).toFixed(1), state[0].toFixed(3), torque.toFixed(3), plan.iterations].join('\t'));
  state = advance(state, torque);
}
