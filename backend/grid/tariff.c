#include "backend/grid/tariff.h"

#include "common/names.h"
#include "common/number.h"

typedef struct {
    const char *name;
    size_t offset;
    double standard, least, most;
} TariffParameter;

#define FIELD(name) #name, offsetof(Tariff, name)

/* docs/tariff.md gives the basis of each. */
static const TariffParameter parameters[] = {
    {FIELD(energy_bid_cap), 1000, 1, 1e5},
    {FIELD(energy_bid_floor), -150, -1e5, 0},
    {FIELD(rtm_transmission_penalty), 1500, 1, 1e6},
    {FIELD(power_balance_penalty), 10000, 1, 1e6},
    {FIELD(reserve_minutes), 10, 1, 60},
    {FIELD(reserve_load_share), 0.03, 0, 1},
    {FIELD(reserve_generation_share), 0.03, 0, 1},
    {FIELD(fmm_lead_seconds), 1350, 0, 3600},
    {FIELD(rtd_lead_seconds), 150, 0, 900},
};

static double *field_of(Tariff *tariff, const TariffParameter *parameter)
{
    return (double *)((char *)tariff + parameter->offset);
}

Tariff tariff_defaults(void)
{
    Tariff tariff = {0};
    for (int i = 0; i < COUNT(parameters); i++)
        *field_of(&tariff, &parameters[i]) = parameters[i].standard;
    return tariff;
}

bool tariff_set(Tariff *tariff, const char *name, double value, Error *error)
{
    Choice names[COUNT(parameters) + 1] = {0};
    int found = 0;
    for (int i = 0; i < COUNT(parameters); i++)
        names[i].word = parameters[i].name;
    if (!choice_require(names, "tariff parameter", name, &found, error))
        return false;
    const TariffParameter *parameter = &parameters[found];
    if (value < parameter->least || value > parameter->most)
        return FAIL(error, "%s must be from %s to %s", parameter->name, number_mw(parameter->least).text,
                    number_mw(parameter->most).text);
    *field_of(tariff, parameter) = value;
    return true;
}

void tariff_print_changes(const Tariff *tariff, Buffer *out)
{
    Tariff values = *tariff;
    for (int i = 0; i < COUNT(parameters); i++) {
        double value = *field_of(&values, &parameters[i]);
        if (value != parameters[i].standard)
            buffer_printf(out, "%s = %s\n", parameters[i].name, number_exact(value).text);
    }
}
