/* Ranks the levels of notices, and says what each level allows and asks for. */
#include "backend/operations/notice_level.h"

int level_rank(Level level)
{
    static const int ranks[] = {
        [LEVEL_FLEX_ALERT] = 1,   [LEVEL_RMO] = 2,     [LEVEL_EEA_WATCH] = 3,
        [LEVEL_ALERT] = 3,        [LEVEL_WARNING] = 4, [LEVEL_TRANSMISSION_EMERGENCY] = 5,
        [LEVEL_EEA1] = 6,         [LEVEL_STAGE1] = 6,  [LEVEL_EEA2] = 7,
        [LEVEL_STAGE2] = 7,       [LEVEL_EEA3] = 8,    [LEVEL_STAGE3] = 8,
        [LEVEL_EEA3_ORDERED] = 9,
    };
    return ranks[level];
}

bool level_is_emergency(Level level)
{
    return level_rank(level) >= level_rank(LEVEL_TRANSMISSION_EMERGENCY);
}

bool level_releases_rdrr(Level level)
{
    return level_rank(level) >= level_rank(LEVEL_EEA_WATCH);
}

bool level_is_on_ladder(Level level)
{
    return level_releases_rdrr(level) && level != LEVEL_TRANSMISSION_EMERGENCY;
}

const char *level_request(Level level)
{
    static const char *const by_rank[] = {
        [1] = "The public is asked to use less power.",
        [2] = "Put off all routine maintenance.",
        [3] = "A shortfall is forecast. Bid all the energy that you can.",
        [4] = "Operating requirements are not met. Supply may be bought outside the market.",
        [5] = "Equipment is overloaded or lost. Follow each instruction at once.",
        [6] = "All resources are in use or committed. Bid all the energy that you can.",
        [7] = "Emergency energy and emergency demand response are being called.",
        [8] = "Reserve cannot be held. Utilities: STAND BY, and shed no load until it is ordered.",
        [9] = "Rotating outages are ordered. Utilities: SHED NOW the share that you are given.",
    };
    return by_rank[level_rank(level)];
}
