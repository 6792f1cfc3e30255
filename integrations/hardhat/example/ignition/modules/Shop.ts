import { buildModule } from "@nomicfoundation/hardhat-ignition/modules";

export default buildModule("Shop", (m) => {
  const points = m.contract("Points", [m.getAccount(0)]);
  const shop = m.contract("Shop", [points]);
  m.call(points, "transferOwnership", [shop]);
  return { points, shop };
});
