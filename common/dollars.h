/* Dollars in sentences and on screen. A negative amount is always written -$150.00. */
#pragma once

#include "common/number.h"

/* Puts the dollar sign into a number's text, after any minus sign: "-150" becomes "-$150". */
Label dollars_of(Label number);

/* Returns an amount with grouped digits, such as "-$1,250.00". */
Label dollars_grouped(double amount, int decimals);
