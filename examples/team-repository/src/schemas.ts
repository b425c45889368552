import { T } from "sparkwright";

export const money = T.decimal(18, 2);

export const orderSchema = {
  customer: T.long,
  status: T.string,
  qty: T.int,
  price: money,
};
