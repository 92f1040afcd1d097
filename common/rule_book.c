/* Summarises each rule of the tariff that gridcon applies, in its own words and in the order of the
 * sections. */
#include "common/rules.h"

const Rule rules[] = {
    {"4.9.13", "Metered subsystems",
     "An MSS elects gross or net settlement, and whether to follow its own load. If it follows its load and "
     "deviates by more than 3%, it is not paid for a surplus, and pays twice the price for a shortfall."},
    {"7.6.1", "Bids first",
     "The operator first uses the energy and reserve that were bid, as far as they help. Only then does it "
     "take control of other units. Firm load comes last."},
    {"7.7.1", "System Emergency",
     "Firm load may be shed only while a System Emergency is in force. The emergency cannot be ended or "
     "lowered until that load is back. Its declaration may suspend the markets, and they resume when it is "
     "lowered."},
    {"7.7.3", "Notices",
     "Alerts, warnings and emergencies tell the market how near the grid is to a shortfall. Several can "
     "stand at once, and the gravest counts. From EEA Watch up, reliability demand response can be "
     "dispatched."},
    {"7.7.11.4.2", "Sharing load shed",
     "Load shed is shared among the areas in the ratio of their deficiencies. If none is deficient, it "
     "follows their load. Load that is shed for a line is not shared: it goes where it relieves the line "
     "most (7.7.1)."},
    {"7.7.14.2.2", "When communications are out",
     "The latest schedules, awards and instructions hold until the secure system is back. Critical bids are "
     "taken by voice."},
    {"7.7.15.2", "Removing a bid",
     "To keep a market run from failing, the operator may remove a bid that is invalid though it passed "
     "validation, infeasible, or infeasible together with others. The whole bid for one product and market "
     "is removed."},
    {"7.7.15.2.2", "What a removal leaves",
     "Removing an energy bid leaves the RUC bid, and removing a service bid leaves the energy bid. Later "
     "runs keep the bid, and so does the binding run if it was removed only from advisory ones. The "
     "coordinator may "
     "bid again on the operator's conditions."},
    {"7.7.15.2.3", "Settling a removed bid",
     "A bid that is removed day-ahead has no day-ahead settlement, and no payment for lost opportunity. It "
     "settles in whichever market it later clears. If the unit is then needed, it is paid as exceptional "
     "dispatch."},
    {"7.9", "Suspending virtual bids",
     "The operator may stop virtual bidding that harms reliability or keeps prices apart, for everyone or "
     "for one coordinator or place."},
    {"8.2.3", "Ancillary services",
     "Regulation, spin and non-spin are bought together with energy. Regulation up can stand in for spin, "
     "and both for non-spin."},
    {"8.2.3.1", "Regulation mileage",
     "Regulation is bid for the capacity that is held and for the distance that it moves. Both count when it "
     "is chosen. Mileage is paid at its own price, and a unit that follows the signal poorly is paid less."},
    {"8.3", "Service regions",
     "A region can have a minimum and a maximum for each service. An award is no more than the unit can ramp "
     "in "
     "ten minutes."},
    {"8.4.1.2", "Regulation energy management",
     "A storage resource may sell regulation and nothing else. It can then offer four times the energy that "
     "it could "
     "give in a quarter of an hour."},
    {"8.6.1", "Obligations for services",
     "Each coordinator owes a share of every service, by its demand. What it provides itself or buys from "
     "another reduces that obligation."},
    {"8.6.2", "Self-provision",
     "Capacity that a coordinator provides itself counts first. If more is offered than is required, each "
     "coordinator's part is cut in proportion."},
    {"8.6.3", "Self-provision and obligations",
     "Capacity that a coordinator provides itself is set against its obligation, and is not paid for."},
    {"8.10.8.7", "No pay",
     "Payment is taken back for reserve that could not be dispatched, was used up by uninstructed output, or "
     "did not come when called."},
    {"9.3.3", "Outages and re-rates",
     "Every outage, and every temporary change in a unit's maximum, minimum or ramp, is reported and binds "
     "the "
     "markets. A minimum can only go up, and only for ambient temperature, a mechanical outage or an "
     "environmental rule."},
    {"9.3.10", "Forced outages",
     "A forced outage is reported within 30 minutes, and a unit's loss of capability within 60."},
    {"11.2", "Day-ahead settlement",
     "Each schedule is paid or charged at its day-ahead LMP. The congestion part goes to the CRR balancing "
     "account, and the surplus on losses back to measured demand. RUC capacity beyond resource adequacy is "
     "paid for its availability."},
    {"11.2.4", "Congestion revenue rights",
     "A CRR is paid the day-ahead congestion price at its sink less that at its source. If that is negative, "
     "the holder of an obligation is charged and the holder of an option is not. The balancing account bears "
     "any gap between these payments and the congestion rent."},
    {"11.3", "Settling virtual awards",
     "Virtual supply is paid the day-ahead price and charged the mean of the hour's four FMM prices. Virtual "
     "demand is the reverse."},
    {"11.5", "Real-time energy",
     "FMM's change from the day-ahead schedule settles at the FMM LMP. RTD's change from FMM, and the "
     "meter's difference from RTD, settle at the RTD LMP. Load settles at an hourly price. What is left over "
     "is shared by "
     "measured demand, as three offsets."},
    {"11.5.5", "Residual energy",
     "Energy from a ramp that the hour before left unfinished is settled at that hour's bid."},
    {"11.5.6", "The price of exceptional dispatch",
     "Extra energy is paid the higher of the LMP and the bid, and energy given up is bought back at the "
     "lower. The default energy bid stands in for a missing bid and in a test. What this adds to the LMP is "
     "uplift."},
    {"11.5.7", "Credits for rights",
     "What an ETC or a TOR schedules in balance gets back the congestion between its source and its sink, a "
     "day ahead and in real time."},
    {"11.5.8.1", "Emergency assistance",
     "Energy that a neighbour sends in an emergency is paid the price that was agreed, or else the mean of "
     "the FMM and RTD prices at its intertie. What an agreed price adds is an excess cost."},
    {"11.8", "Bid cost recovery",
     "A resource that the market commits or dispatches is made whole for its start, minimum load and bid "
     "costs over the day. The IFM is netted by itself, and RUC together with real time. Costs count only as "
     "far as the meter shows that the energy was delivered."},
    {"11.9", "Settling trades",
     "The seller of a trade is charged its price and the buyer is paid it. The part of a physical trade that "
     "its resource's schedule does not cover settles at the trading hub."},
    {"11.10", "Paying for ancillary services",
     "Awards are paid their marginal price, and that payment is taken back for capacity that was not "
     "available. Each "
     "coordinator owes its share of the requirement, less what it provides itself, at the mean cost."},
    {"11.12", "Intermittent resources",
     "At the end of the month a participating plant is paid for its forecasts at each hour's price. Its "
     "deviations are netted, and settled at the month's weighted price."},
    {"11.17", "Persistent deviation",
     "A resource that overshoots its dispatch in seven intervals of two hours has its costs counted at the "
     "least favourable of its bid, its default energy bid and the LMP."},
    {"11.21", "Making demand whole",
     "If a correction lifts a price above a cleared bid of demand or an export, that part pays no more than "
     "it bid."},
    {"11.25", "Paying for flexible ramp",
     "Flexible ramp is paid its shadow price less three quarters of the price of energy, or the price of "
     "spin if that is higher, up to $800. Three quarters of the cost falls on demand and the rest on supply "
     "that fell short."},
    {"11.29", "Statements and invoices",
     "Each coordinator has a statement for each trading day. Corrected prices or meter data make a new "
     "version, and an invoice carries each first statement and what each later version changed."},
    {"11.29.17", "Payment default",
     "What a coordinator fails to pay is borne by the others: a fifth by what they were owed, three tenths "
     "by their invoices either way, and half by their largest volume."},
    {"11.31", "Declined schedules",
     "An hourly block that is not delivered counts at half the FMM price, and at least $10. Each month the "
     "coordinator is charged for the share of those blocks that exceeds 300 MWh or a tenth of its "
     "schedules."},
    {"11.32", "Reversed schedules",
     "A day-ahead import or export that is bought back without having been tagged gives up what it gained "
     "between the two prices."},
    {"11.33", "Schedules that circle",
     "An import that sources and sinks in one balancing area is paid the lower of its own price and that of "
     "its export."},
    {"16", "Existing transmission contracts",
     "An ETC schedules equal MW at its source and its sink, up to its capacity. Only TORs and RMR are "
     "firmer, and it pays no congestion."},
    {"17", "Transmission ownership rights",
     "A TOR is scheduled like an ETC, but is firmer. What it leaves unused stays reserved in real time, and "
     "it may pay a "
     "share for losses in place of their price."},
    {"27.1.1", "The LMP",
     "The price at a node is the cost of one more MW there. It is the system's energy price, plus each "
     "binding limit's shadow price times the node's shift factor, plus marginal losses."},
    {"27.1.2", "Service prices",
     "A service is paid the sum of the shadow prices of every requirement that it counts towards, so lost "
     "energy profit is "
     "covered. A shortfall sets a scarcity price."},
    {"27.2.2.2", "LAP prices", "An area's load pays the mean of its buses' prices, weighted by their load."},
    {"27.4.1", "Unit commitment",
     "Units are started and stopped at least cost, counting start-up and minimum load costs, within their "
     "times and the network's limits."},
    {"27.4.3", "Relaxed limits",
     "When no dispatch meets a flow limit for less than its penalty, the limit gives way: at $5,000 "
     "day-ahead, $1,250 in RUC and $1,500 in real time. A second run then sets the prices. Load that cannot "
     "be met is priced at the bid cap."},
    {"27.5.6", "Managing flow limits",
     "The operator may set a limit to match real flows, for an outage, or for a margin, and may stop "
     "enforcing one that misleads the market or cannot be seen. Congestion on a limit that is not enforced "
     "is managed by exceptional dispatch. On the same grounds the operator may have the markets enforce a "
     "contingency."},
    {"27.7", "Constrained output generators",
     "A unit that runs at only one output is priced as if it could run at any, by its cost for each MWh, and "
     "so can set the LMP. It is dispatched whole."},
    {"27.8", "Multi-stage generators",
     "A multi-stage generator runs in one configuration at a time, each with its own range and minimum load "
     "cost. A "
     "move between two takes time and has a cost, which bid cost recovery covers."},
    {"27.9", "Storage",
     "A storage resource is never scheduled to give more than it holds or to take more than it has room "
     "for."},
    {"27.10", "Flexible ramp", "FMM keeps some upward ramp free, apart from reserve, for RTD to use."},
    {"28", "Trades between coordinators",
     "Two coordinators may trade energy, an obligation for a service, or an obligation for IFM uplift. A "
     "trade counts once both have submitted the same terms."},
    {"30.4", "Commitment costs",
     "Proxy costs follow from a unit's fuel, emissions, charges and maintenance. It may bid up to 125% of "
     "them. A use-limited unit may instead register fixed costs of up to 150%."},
    {"30.5.1", "When to bid",
     "Day-ahead bids are taken from seven days ahead until 10:00 on the day before. Real-time bids are taken "
     "from the day-ahead results until 75 minutes before the hour."},
    {"30.5.2", "The form of a bid",
     "A supply bid is a staircase whose price does not fall as MW rise. A self-schedule has no price and "
     "lies below the priced steps."},
    {"30.5.4", "Wheels",
     "An import and an export that are paired as a wheel clear in equal amounts, when the spread between "
     "their two prices covers the bid."},
    {"30.6.2", "Tags", "An import or an export flows no more than is tagged."},
    {"30.6.2.1.2", "Reliability demand response",
     "In real time, reliability demand response bids from 95% to 100% of the soft cap. Under the marginal "
     "option it can give any part "
     "and set the price. Under the discrete option it bids one step and gives all or nothing."},
    {"30.7", "Validating bids",
     "A bid must fit the resource's registered limits and the floor and caps. Each error is reported, and "
     "the bid can be sent again until the market closes."},
    {"30.7.6", "Service bids",
     "A service bid cannot exceed what the resource can deliver. Real-time reserve needs an energy bid; "
     "where that is too short, the rest is generated at the default energy bid."},
    {"30.7.7", "Ramp rates",
     "A bid ramp covers the unit's whole range, is no faster than its registered one, and holds for the "
     "whole day. An RMR unit's ramp is that of its contract."},
    {"30.7.10", "Minimum load cost",
     "A bid of minimum load cost cannot be negative or above the default bid. When a minimum is re-rated, "
     "the added MW times the "
     "default energy bid are added to it."},
    {"30.7.12", "Bid caps",
     "A bid above the $1,000 soft cap counts at the cap, or at an approved default energy bid if that is "
     "higher, and never above the $2,000 hard cap. An import bid or a virtual bid above the hard cap is "
     "rejected."},
    {"30.8", "Paths that are out",
     "No bid is taken at a scheduling point with no capability, and what was scheduled there goes to zero."},
    {"30.9", "Virtual bids",
     "A virtual bid sells or buys energy a day ahead with no physical supply or load behind it. At a bus it "
     "is limited by the "
     "capacity or the load there. RUC ignores it."},
    {"30.11", "Reference level changes",
     "A coordinator whose fuel will cost more than was assumed can ask for higher default bids for a day. "
     "They are granted up to a threshold, or in full with documents. The rest can be claimed after the "
     "market (30.12)."},
    {"30.12", "Costs verified afterwards",
     "Fuel cost that a bid could not carry may be claimed after the market. Once verified it is paid, and "
     "demand bears it."},
    {"31.2", "Day-ahead mitigation",
     "A bid that relieves a limit without competition is lowered to the higher of its default energy bid and "
     "the competitive LMP."},
    {"31.3", "The integrated forward market",
     "The day's supply bids clear against demand bids and self-schedules, hour by hour, with services."},
    {"31.4", "Day-ahead priorities",
     "When bids run out, self-schedules are cut in order of priority, each at its penalty price."},
    {"31.5", "Residual unit commitment",
     "Where the forecast is above the demand that cleared, capacity is bought to meet it, by availability "
     "bids. The operator can adjust the target, and demand response that is certain comes off it."},
    {"31.6", "Day-ahead timing",
     "The operator may put off the day-ahead results on set grounds, or abort the market and leave the day "
     "to real time."},
    {"31.7", "Extremely long starts",
     "A unit that is too slow for the day-ahead market is committed two days ahead."},
    {"31.8", "Scheduling limits",
     "What is imported at a scheduling point, net of exports, must fit its limit, whatever flows. When that "
     "binds, its shadow price is part of the price there. A line's flow limit also allows for the flow that "
     "is estimated beside the schedules."},
    {"34.1.2", "Inputs to real time",
     "Real time works from the latest state of the network and of each unit, and from the day-ahead "
     "results."},
    {"34.1.4", "Generated bids",
     "A day-ahead schedule or award that no real-time bid covers is given one, at the default energy bid."},
    {"34.1.5", "Real-time mitigation",
     "Before each FMM run, bids are tested for market power as they are a day ahead. A bid that is mitigated "
     "stays so to the end of the hour."},
    {"34.1.6", "Forecasts of wind and solar",
     "A plant is dispatched up to its forecast. If it has chosen to send its own and does not, its telemetry "
     "is used."},
    {"34.2", "HASP", "Block interties are scheduled flat for the next hour. They cannot set the price."},
    {"34.3", "Real-time unit commitment",
     "Every fifteen minutes, quick units are started and stopped. A start binds once no later run could "
     "order it in time."},
    {"34.4", "The fifteen-minute market",
     "FMM is published 22.5 minutes ahead. If a run fails, the last advisory result stands."},
    {"34.5.1", "Five-minute dispatch",
     "Each RTD run binds one interval and looks to the end of the next hour, within each unit's ramp."},
    {"34.5.2", "Contingency and disturbance dispatch",
     "After a contingency the operator can run one ten-minute dispatch that uses contingency-only reserve at "
     "its bids. For 300 MW or more, a disturbance dispatch takes reserve and then other energy in merit "
     "order."},
    {"34.5.3", "Manual dispatch",
     "If RTD has no usable result, the operator dispatches in merit order for five minutes, without regard "
     "to the network. The last bid taken is the price."},
    {"34.6", "Short-term unit commitment", "Once an hour, units that need up to four hours are committed."},
    {"34.7", "The forecast",
     "Real time clears against the forecast of demand, which the operator may adjust."},
    {"34.10", "Energy from reserve",
     "Contingency-only reserve gives energy at its bid after a contingency, and at the cap in an emergency. "
     "Reserve that is used is bought again."},
    {"34.11", "Exceptional dispatch",
     "The operator may order a unit to start, stop or hold an output for a listed reason, which is recorded. "
     "Effective units with bids come first, at least cost. The order does not set the price."},
    {"34.11.1", "Dispatch for reliability",
     "The operator may use exceptional dispatch in a system emergency, to prevent one, or to keep the system "
     "reliable when the "
     "market cannot. It also covers an intertie block that must change."},
    {"34.11.2", "Dispatch for other needs",
     "Exceptional dispatch may also serve for tests of services, new units and capacity; overgeneration; "
     "black start; voltage support; late "
     "changes to transmission rights; undoing a start or pumping; and a market disruption."},
    {"34.11.3", "Dispatch for what the model lacks",
     "Exceptional dispatch may be used for a network limit that the markets do not model, and for conditions "
     "that they cannot answer "
     "in time."},
    {"34.11.4", "The monthly report",
     "On the 15th, the dispatches of the month before last are reported: how many, how much, at what cost, "
     "why, and how many were mitigated. The report is revised on the 30th of the next month."},
    {"34.12", "Priorities in real time",
     "When bids alone cannot balance the grid or relieve a line, self-schedules are cut, the least firm "
     "first. Each level of firmness has a penalty, which decides the order and does not enter the price."},
    {"34.13", "Instructions",
     "A spoken instruction is repeated back, and then confirmed or given again. A unit that stays outside "
     "its tolerance band is non-conforming, unless it reports the cause within 30 minutes. RTD then "
     "dispatches it where it is."},
    {"34.17", "Operating limits",
     "Dispatch keeps to minimum up and down times, daily starts, start-up ramps, forbidden regions and daily "
     "energy."},
    {"34.18.3", "Reserve in real time",
     "Regulation is kept free. Spin and non-spin give energy as they are needed, and are then replaced."},
    {"34.21.2.3", "Who sets the price",
     "A unit that an instruction or its own ramp holds in place cannot set the price."},
    {"35", "Price correction",
     "A published price that was worked out wrongly is corrected. Dispatch stands, and the day is settled "
     "again at the right price."},
    {"39.6.1", "Price limits", "Energy bids have a floor of -$150. Service and RUC bids go from $0 to $250."},
    {"39.7.1", "Default energy bids",
     "A default energy bid is normally variable cost plus 10%, with any adders. It exceeds $1,000 only on an "
     "approved "
     "request, and the 10% is then at most $100. A negotiated rate can be ranked first."},
    {"39.7.2", "The competitive test",
     "A binding limit is competitive if its counter-flow could be had without the three sellers that can "
     "withhold most."},
    {"39.7.3", "Default competitive paths",
     "A default list says which lines are competitive. An exceptional dispatch for any other line is "
     "mitigated. A path counts as competitive unless in sixty days it was congested for ten hours, and "
     "passed the test in less than three quarters of them."},
    {"39.10", "Mitigated exceptional dispatch",
     "A unit that is ordered up for a need with no competition is paid the higher of its default energy bid "
     "and the LMP, in place of its bid."},
    {"40.5", "Reserve sharing",
     "An area that elects reserve sharing offers 115% of its forecast a day ahead, or pays three times the "
     "price for "
     "the gap. Capacity that fails and is not replaced costs twice the real-time price."},
    {"40.6", "Must-offer",
     "Resource adequacy capacity has to be offered in every market. Where it is not, a bid is made for it at "
     "its default energy bid."},
    {"40.6.5", "Multi-hour blocks",
     "An intertie that is bid as a block of hours clears the same in each of them a day ahead. RUC and real "
     "time may still schedule it by the hour."},
    {"40.6.11", "Curtailing exports",
     "To prevent or ease a System Emergency, the operator may cut exports. One that has a priority or a "
     "right is as firm as load, and stays."},
    {"41.5", "RMR dispatch",
     "The operator calls on a must-run unit by a notice, day-ahead or in real time. A Condition 1 unit bids "
     "freely, and its bid counts as choosing the market option. A Condition 2 unit bids only for hours in "
     "which it is called."},
    {"41.5.3", "RMR units and services",
     "When the bids cannot cover a service, the operator may call on an RMR unit for it."},
    {"L", "Available transfer capability",
     "What is left on a line is its total capability less the reliability and benefit margins, the scheduled "
     "flow, and what rights hold unused."},
    {"zonal 27.1", "Zonal congestion",
     "Schedules are adjusted at least cost until they fit between the zones, and each coordinator stays in "
     "balance. The value of the last MW is the usage charge. Congestion within a zone is paid as bid, by "
     "that zone's load."},
    {"zonal 27.2.1", "Meter multipliers",
     "A generator is credited with its output times a multiplier. That is its marginal rate of loss, scaled "
     "so that the deductions add up to the actual losses."},
    {"zonal 30.4.1", "Balanced schedules",
     "A coordinator's supply and purchases must match its demand and sales in every hour, to within 2 MW."},
    {"zonal 30.6", "Condition 2 units out of market",
     "A Condition 2 unit may be used for system needs only after the market has had notice, and once every "
     "other unit that "
     "could help in time has been started. That use does not count towards its contract's limits."},
    {"zonal 31.1", "RMR options",
     "Under the contract option the energy is paid by the contract, and under the market option by the "
     "market. The owner chooses at least three hours ahead, and must deliver either way."},
    {"zonal 34.9", "Ex post prices",
     "Real-time energy has one price in each zone, which differs from the next only if the interface between "
     "them is full. An hour in which load is shed has an administrative price."},
    {"zonal 36", "Firm transmission rights",
     "In the auction, the price rises each round until no more rights are asked for than are offered, and "
     "nobody may ask for more "
     "than before. What is left goes to those who dropped out last. A right earns its share of the usage "
     "charges."},
    {0},
};
