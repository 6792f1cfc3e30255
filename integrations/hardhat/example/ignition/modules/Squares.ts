import { buildModule } from "@nomicfoundation/hardhat-ignition/modules";

export default buildModule("Squares", (m) => ({ squares: m.contract("Squares") }));
