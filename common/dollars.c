/* Writes amounts of money for people to read. */
#include "common/dollars.h"

#include <stdio.h>

Label dollars_of(Label number)
{
    Label label;
    bool is_negative = number.text[0] == '-';
    snprintf(label.text, sizeof label.text, "%s$%.45s", is_negative ? "-" : "", number.text + is_negative);
    return label;
}

Label dollars_grouped(double amount, int decimals)
{
    return dollars_of(number_grouped(amount, decimals));
}
