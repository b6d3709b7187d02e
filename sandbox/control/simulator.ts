import { ping, pointAppAt } from "../actions/apps";
import { found } from "../refusal";
import { credentialsOf } from "../shapes/apps";
import type { Commands } from "./command";
import { timestamp } from "../state/model";
import type { World } from "../world";
import * as schemas from "./schemas";

/** Stands in for the passing of time, for all that search, the delivery log and limits go by. */
function age({ store, traffic }: World, seconds: number): void {
  const earlier = (time: string): string => timestamp(Date.parse(time) - seconds * 1000);
  for (const pull of store.pulls.all()) {
    Object.assign(pull, { createdAt: earlier(pull.createdAt), updatedAt: earlier(pull.updatedAt) });
  }
  for (const delivery of store.state.deliveries)
    delivery.deliveredAt = earlier(delivery.deliveredAt);
  traffic.age(seconds);
}

export const simulatorCommands: Commands = {
  "GET /app": ({ world }) => credentialsOf(world.store.app()),
  "POST /app": ({ world, input }) => {
    const { appUrl, replace } = input(schemas.newApp);
    if (replace) world.store.state.app = null;
    return credentialsOf(pointAppAt(world, appUrl));
  },
  "PATCH /app": ({ world, input }) => {
    Object.assign(world.store.app(), input(schemas.appPatch));
  },
  "PUT /hosting": ({ world, input }) => {
    world.store.state.hosting = input(schemas.hosting);
  },
  "POST /ping": ({ world }) => ping(world),
  "POST /settle": ({ world }) => world.courier.settled(),
  "GET /calls": ({ world }) => world.traffic.calls,
  "DELETE /calls": ({ world }) => world.traffic.calls.splice(0),
  "PUT /faults": ({ world, input }) => world.traffic.setFaults(input(schemas.faults)),
  "POST /age": ({ world, input }) => age(world, input(schemas.ageing).seconds),
  "GET /mail": ({ world }) => world.store.state.mail,
  "DELETE /mail": ({ world }) => {
    world.store.state.mail.length = 0;
  },
  "POST /webhooks/hold": ({ world }) => world.courier.hold(),
  "POST /webhooks/release": ({ world, input }) => {
    const { order, seed } = input(schemas.release);
    return { released: world.courier.release(order, seed) };
  },
  "GET /deliveries": ({ world }) =>
    world.store.state.deliveries.map(({ body, ...rest }) => ({
      ...rest,
      payload: JSON.parse(body),
    })),
  "POST /deliveries/:guid/redeliver": ({ world, param }) => {
    const delivery = world.store.state.deliveries.find(({ guid }) => guid === param("guid"));
    world.courier.redeliver(found(delivery, `There is no delivery ${param("guid")}.`));
  },
};
