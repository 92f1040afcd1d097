/* Works out the due dates of the monthly report of exceptional dispatches. */
#include "backend/operations/filing.h"

/* Returns a day of the month that is `months` after the given one, or that month's last day if it is too
 * short. */
static Day day_in(int year, int month, int months, int day_of_month)
{
    Day day = 0;
    int count = 12 * year + month - 1 + months;
    while (!calendar_day(count / 12, count % 12 + 1, day_of_month, &day) && day_of_month > 1)
        day_of_month--;
    return day;
}

Filing filing_of_month(int year, int month)
{
    return (Filing){{day_start(day_in(year, month, 0, 1)), day_start(day_in(year, month, 1, 1))},
                    .filed = day_in(year, month, 2, 15),
                    .revised = day_in(year, month, 3, 30)};
}
