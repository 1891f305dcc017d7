export { networkJob as default } from "../../network/network-job.ts";
