# Every sentence of the decision paper. The program chooses which to say; the wording is all here.
# To change one, give its key and your wording in a sentences.yaml of your own: see docs/briefs.md.
#
# Each may use: option, comparator, people, person, unit, units, limit and at_issue. Any other name is a fact of that
# sentence, and a function such as money( ) puts a fact into words. An entry that begins in lower case is part of a sentence.

# The recommendation
recommend.nothing: There is only one option, so there is nothing to compare.
recommend.provisional: For everyone together, {{ name(choice) }} is ahead. Working out the recommendation…
recommend.fund: Fund {{ option }}{{ at_cost }}.
recommend.switch: Switch from {{ comparator }} to {{ option }}.
recommend.fund_for_one: "Fund {{ option }}{{ at_cost }}{{ ',' if at_cost }} for one group only: {{ groups(names) }}."
recommend.fund_for: "Fund {{ option }}{{ at_cost }}{{ ',' if at_cost }} for {{ in_words(names | length) }} groups only: {{ groups(names, '; ') }}."
recommend.fund_for_many: Fund {{ option }} only for the {{ in_words(names | length) }} groups for which it is good value{{ at_cost }}.
recommend.trial: Do not roll out {{ option }} yet. Commission a trial, at about {{ rough_money(cost) }}.
recommend.study: Do not roll out {{ option }} yet. Commission a study, at about {{ rough_money(cost) }}.
recommend.study_too: Also commission a study, at about {{ rough_money(cost) }}.
recommend.negotiate: Do not fund {{ option }} at {{ price(now) }}. Seek a price of {{ safe_price(at) }} or less.
recommend.decline: Do not fund {{ option }}.
recommend.decline_at_price: Do not fund {{ option }} at {{ price(now) }}.
recommend.do_not_switch: Do not switch from {{ comparator }} to {{ option }}.
recommend.decline_all: Make no change. No alternative is worth funding, and the closest is {{ option }}.
recommend.too_close: Make no change for now. The case for {{ option }} is too close to call.
recommend.at_cost: ", at a net cost of {{ money(total) }} {{ period }}"
period.five_years: over five years
period.in_all: for those eligible today
period.joining: for all those reached in {{ in_words(years) }} years
period.five_years_crowd: over five years, for every {{ figure(count) }} {{ people }}
period.in_all_crowd: for every {{ figure(count) }} {{ people }}
condition.counting: This holds only if we count {{ costs(categories) }}.
condition.counting_any: This holds only if we count {{ costs(categories, 'or') }}.
condition.leaving_out: This holds only if we leave out {{ costs(categories) }}.
condition.as_counted: This holds only if {{ at_issue }} count as they do here.
condition.lost_work_in_full: This holds only if we count lost work beyond the first months.
condition.lost_work_until_replaced: This holds only if we count just the first months of lost work.
condition.priority: This holds only if we give extra weight to the health of the worst-off.
condition.displacement: This advice allows for the other care that health spending displaces.
condition.severity: This holds only if we give extra weight to severe illness.
condition.limit: This holds only if the limit of {{ limit }} is the test.
condition.offer: This is at the price being tried, of {{ price(now) }}.

# What it does for health
health.large: It helps a great deal.
health.better: It would mean about {{ changes }}.
health.better_in_time: Over {{ follow_up(years) }}, it would mean about {{ changes }}.
health.better_for_joiners: For those reached in {{ in_words(joining) }} years, it would mean about {{ changes }}.
health.better_for_a_crowd: For every {{ figure(count) }} {{ people }}, it would mean about {{ changes }}.
health.better_for_a_crowd_in_time: For every {{ figure(count) }} {{ people }}, it would mean about {{ changes }} over {{ follow_up(years) }}.
health.unproven: It may work, but we cannot yet tell.
health.probably_better: It probably improves health.
health.unclear: Its effect on health is unclear.
health.same: It makes no difference to health.
health.slight: It makes little difference to health.
health.probably_worse: It is probably a little worse for health.
health.worse: It is worse for health.
health.unclear_for_them: Its effect on the health of those who receive it is unclear.
health.same_for_them: It makes no difference to the health of those who receive it.
health.slight_for_them: It makes little difference to the health of those who receive it.
health.probably_worse_for_them: It is probably a little worse for those who receive it.
health.worse_for_them: It is worse for the health of those who receive it.
others.gain: There is also a gain of {{ health(total) }} in {{ costs(categories) }}.
others.loss: There is also a loss of {{ health(total) }} in {{ costs(categories) }}.
others.net_gain: Together that is a gain of {{ health(total) }}.
others.net_loss: Together that is a loss of {{ health(total) }}.
others.gain_left_out: The advice leaves out a gain of {{ health(total) }} in {{ costs(categories) }}.
others.loss_left_out: The advice leaves out a loss of {{ health(total) }} in {{ costs(categories) }}.
reach.all: It would reach {{ figure(count) }} {{ people }}.
reach.some: We expect {{ figure(count) }} of {{ figure(eligible) }} eligible {{ people }} to take it up.
reach.joining: It would reach {{ figure(count) }} {{ people }} over {{ in_words(years) }} years, as more qualify.
reach.yearly: It would reach {{ figure(each_year) }} {{ people }} a year, or {{ figure(count) }} over {{ in_words(years) }} years.
reach.uptake: That assumes {{ percent(share) }} take it up.
reach.unknown: The number eligible is not known, so totals are per {{ figure(count) }} {{ people }}.
change.more: "{{ amount }} more {{ what }}"
change.fewer: "{{ amount }} fewer {{ what }}"
change.counting: "{{ changes }} (counting {{ costs(categories) }})"
change.all: "{{ listed(changes) }}"
expect.changes: Compared with {{ comparator }}, we expect about {{ changes }}.
expect.changes_in_time: Over {{ follow_up(years) }}, we expect about {{ changes }} than with {{ comparator }}.
expect.compared: That is compared with {{ comparator }}.
expect.compared_in_time: That is over {{ follow_up(years) }}, compared with {{ comparator }}.
expect.gain: The gain is {{ health(total) }} in all.
expect.loss: The loss is {{ health(total) }} in all.
expect.each_loses: The average {{ person }} loses {{ time_of_health(each) }}.
expect.each_gains: The average {{ person }} gains {{ time_of_health(each) }}.
expect.maybe_no_gain: There may be no gain at all.
expect.maybe_no_loss: There may be no loss at all.
expect.no_difference: The evidence cannot tell it apart from {{ comparator }}.
expect.count_in_doubt: The change in {{ what }} could go either way.
expect.only_option: With {{ option }}, each {{ person }} can expect about {{ health(effect) }}, at a cost of {{ money(cost) }}.
expect.only_option_harm: With {{ option }}, the harm to each {{ person }} is about {{ figure(effect) }} ({{ measure }}), at a cost of {{ money(cost) }}.

# Value for money
value.good: It is good value for money.
value.good_for_them: It is good value for them.
value.narrow: It is good value, but only just.
value.poor: It costs too much for the health it gives.
value.narrowly_poor: It costs a little too much for the health it gives.
value.balanced: Value for money is evenly balanced.
value.good_alone: On cost alone, it is good value.
value.poor_alone: On cost alone, it is poor value.
value.whose_costs: Its value depends on whose {{ at_issue }} count.
value.saves: It should save money.
value.saves_in_all: It should save money in all, though perhaps not for the health budget.
value.saves_in_time: It should save money in the long run.
value.probably_saves: It probably saves money.
value.breaks_even: It should roughly pay for itself.
value.saves_others: Savings to others should outweigh its cost.
value.others_break_even: Savings to others roughly match its cost.
value.saving_is_worth_it: The saving is worth about {{ rough(times) }} times the health lost.
value.saving_just_worth_it: The saving is worth more than the health lost.
value.saving_too_small: The saving does not make up for that.
value.costs_more: It also costs more.
value.costs_the_same: It costs the same.
ratio.cost: Each {{ unit }} costs {{ ratio(each) }}, against {{ the_limit }}.
ratio.cost_counting: Counting {{ counted }}, each {{ unit }} costs {{ ratio(each) }}, against {{ the_limit }}.
ratio.saving: The saving comes to {{ ratio(each) }} for each {{ unit }} lost, and we value one at up to {{ the_limit }}.
ratio.saving_counting: Counting {{ counted }}, the saving comes to {{ ratio(each) }} for each {{ unit }} lost, and we value one at up to {{ the_limit }}.
ratio.saves: Its savings exceed its costs.
ratio.saves_counting: Counting {{ counted }}, its savings exceed its costs.
ratio.probably_saves: Its savings probably exceed its costs.
ratio.probably_saves_counting: Counting {{ counted }}, its savings probably exceed its costs.
ratio.cancels: Its savings and costs roughly cancel out.
ratio.cancels_counting: Counting {{ counted }}, its savings and costs roughly cancel out.
ratio.costs: It costs about {{ money(each) }} more per {{ person }}.
ratio.costs_counting: Counting {{ counted }}, it costs about {{ money(each) }} more per {{ person }}.
ratio.may_cost: That saving is not certain.
ratio.all_costs: all costs
ratio.these_costs: "{{ costs(categories) }}"
ratio.limit: a limit of {{ limit }}
ratio.limit_and_source: a limit of {{ limit }} ({{ source }})
ratio.severity: Severe illness raises that limit {{ figure(weight) }} times, from {{ exact_money(wtp) }}.
ratio.severity_not_others: That weight is not given to {{ costs(categories) }}, which is scaled down to match.
ratio.severity_overstated: The model does not follow people for life, so it may overstate that severity.
ratio.severity_borderline: The illness is near a cut-off for severity, and just across it {{ then }}.
ratio.displaced: Elsewhere in the health system, {{ exact_money(rate) }} is taken to buy a {{ unit }}, and the advice allows for that.
ratio.per_million: By Pharmac's measure, it gains {{ health(each) }} for each {{ money(1000000) }}. The limit here is not Pharmac's own.
ratio.per_million_lost: By Pharmac's measure, it loses {{ health(each) }} for each {{ money(1000000) }} spent.
ratio.no_per_million: It adds nothing to health spending, so Pharmac's measure of health for each {{ money(1000000) }} does not apply.

# What follows if something were otherwise
then.yes: we would advise going ahead
then.no: we would advise against it
then.other: we would advise {{ name(choice) }}
then.ahead: "{{ name(choice) }} would be ahead"
then.level: it would be too close to call
then.yes_for_all: it would be good value for all groups together
then.no_for_all: it would be poor value for all groups together

# Other perspectives
view.budget: On the health budget alone
view.wider: Counting {{ costs(categories) }} too
view.named: On the {{ perspective(called) }} view, which counts {{ costs(categories) }}
views.differs: "{{ view }}, {{ then }}."
views.differs_at_ratio: "{{ view }}, each {{ unit }} would cost {{ ratio(each) }}, and {{ then }}."
views.price_ends_it: At {{ safe_price(at) }}, it would be good value either way.
views.its_price_ends_it: At a price of {{ safe_price(at) }}, {{ option }} would be good value either way.
views.counted: The advice counts {{ costs(categories) }}.
views.agree: It is the same whichever {{ at_issue }} count.
views.none_supplied: Costs outside the health system were not estimated.
views.costs_needed: They would have to pass {{ rough_money(each) }} per {{ person }} to change the advice.
views.savings_needed: Savings there would have to pass {{ rough_money(each) }} per {{ person }} to change the advice.
views.left_out: The advice leaves out {{ costs(categories) }}.
preset.perspective: "{{ body }} decides {{ lens(called) }}, and on that basis {{ then }}."
preset.threshold: "{{ body }} also uses a limit of {{ money(amount) }}, and at that {{ then }}."
preset.no_severity: NICE's extra weight for severe illness was not tested.

# The price
price.lead_seek: A lower price would make it worth funding.
price.lead_out_of_reach: No likely discount is enough.
price.lead_futile: No discount is enough.
price.lead_futile_each: No one discount is enough.
price.cut: The price to seek is {{ cut(at) }} below today's. It is a ceiling, at which it only just meets the limit.
price.cut_to_be_likely: The price to seek is a cut of {{ cut(at) }}, at which it is probably good value.
price.cut_to_break_the_tie: Any cut would break the tie.
price.out_of_reach: It would be worth funding only at {{ safe_price(at) }}, a cut of {{ cut(at) }}.
price.futile: It would be poor value even if {{ inputs(names) }} fell to nothing.
price.ceiling: If the price rose from {{ bare_price(now) }} to over {{ safe_price(at) }}, {{ then }}.
price.fair: It stays good value up to {{ safe_price(at) }}; today's price is {{ bare_price(now) }}.
price.under: "{{ assumption }}, the fair price is {{ safe_price(at) }}."
price.under_covers: "{{ assumption }}, the fair price is {{ safe_price(at) }}, reversing the advice."
price.under_reverses: "{{ assumption }}, the fair price is only {{ safe_price(at) }}, reversing the advice."
price.under_none: "{{ assumption }}, no price is low enough."
price.under_the_rest: Other assumptions put it between {{ safe_price(low) }} and {{ safe_price(high) }}.
price.band: The illness is near a cut-off for severity, and just across it the price would be {{ safe_price(at) }}.
assume.scenario: On another assumption ({{ scenario(called) }})
assume.friction_cost: If only the first months of lost work count
assume.human_capital: If all lost work counts
assume.severity: With extra weight for severe illness
assume.no_severity: Without extra weight for severe illness

# A study
study.lead_trial: A trial is worth its cost.
study.lead: A study is worth its cost.
study.trial: With about {{ rough(size) }} participants in each arm, it would make a wrong choice less likely.
study.people: With about {{ rough(size) }} participants, it would make a wrong choice less likely.
study.years: With about {{ rough(size) }} person-years of follow-up, it would make a wrong choice less likely.
study.worth: On average, that would avoid {{ rough_money(worth) }} of wasted money or lost health, before its own cost.

# The options that are turned down
rivals.lead_best: It is the best value of the {{ in_words(count) }} options.
rivals.lead_level: It is level on value with {{ name(rival) }}, and either is better than {{ comparator }}.
rivals.against: Against {{ name(rival) }}, it means about {{ changes }}.
rivals.against_dearer: It costs the health budget {{ money(total) }} more {{ period }}.
rivals.against_cheaper: It costs the health budget {{ money(total) }} less {{ period }}.
rivals.dearer: Against our choice, {{ name(rival) }} would mean about {{ changes }}, but each extra {{ unit }} would cost {{ ratio(each) }}.
rivals.cheaper: Choosing {{ name(rival) }} would cost the health budget less, but mean about {{ changes }}.
rivals.step: The step up from it costs {{ ratio(each) }} for each {{ unit }}.
rivals.beaten: Choosing {{ name(rival) }} would cost the health budget no less, and mean about {{ changes }}.
rivals.no_better: Choosing {{ name(rival) }} would give no more health.
rivals.weighted: On cost alone, {{ name(rival) }} would be better value.

# Groups
groups.lead_rest: It is poor value for the rest.
groups.rest_ratio: For the other {{ figure(count) }} who would take it up, each {{ unit }} would cost {{ ratio(each) }}.
groups.rest_lose: Leaving them out means about {{ changes }}.
groups.rest_lose_and_save: Leaving them out means about {{ changes }}, and avoids spending {{ money(cost) }} {{ period }}.
groups.rest_gain_nothing: The other {{ figure(count) }} {{ people }} would gain no health from it.
groups.all_if: Offering it to everyone would pass only if {{ condition }}.
groups.if_priority: the worst-off get priority
groups.if_method: lost work counts as it does here
groups.if_perspective: "{{ at_issue }} count as they do here"
groups.by_priority: They are singled out because the worst-off get priority.
groups.by_displacement: They are singled out once displaced care is allowed for.
groups.only: Group by group, it is good value only for {{ groups(names) }}.
groups.limited: Offering it only to {{ groups(names) }} would be better value, at {{ money(cost) }} {{ period }}.
groups.not_advised: We do not advise limiting it, as that would leave out people in worse health.
groups.other_choice: For {{ groups(names) }} alone, {{ name(choice) }} is the best value.
groups.none: It is poor value for each group taken alone.
groups.spare: If it cost {{ rough_money(each) }} more in all per {{ person }}, we would advise against it {{ whom }}.
groups.price_rise: If the price rose from {{ bare_price(now) }} to over {{ safe_price(at) }}, we would advise against it {{ whom }}.
groups.them: even for them
groups.one_of_them: for at least one of these groups

# Priority for the worst-off
priority.lead_favours: It favours those in the worst health.
priority.lead_against: It does too little for those in the worst health.
priority.lead_decides: Priority for the worst-off decides it.
priority.gain: Counting other patients' care too, {{ who }} would gain {{ exact_health(total) }}.
priority.loss: Counting other patients' care too, {{ who }} would lose {{ exact_health(total) }}.
priority.gain_and_loss: Counting other patients' care too, {{ who }} would gain {{ exact_health(total) }}, and the others would lose {{ exact_figure(lost) }}.
priority.loss_and_gain: Counting other patients' care too, {{ who }} would lose {{ exact_health(lost) }}, and the others would gain {{ exact_figure(total) }}.
priority.named: "{{ groups(names) }}"
priority.worst_off: the worst-off group
priority.worst_off_groups: the {{ in_words(count) }} worst-off groups
priority.some_groups: "{{ in_words(count) }} of the groups"
priority.all_groups: the groups together
priority.total_falls: So total health falls by {{ exact_figure(total) }}.
priority.total_given_up: Saying no gives up {{ exact_figure(total) }} in total, to avoid widening the health gap.
priority.threshold_yes: That is worth it if the health of the worst-off counts at least {{ weight(at) }} times that of the best-off.
priority.threshold_no: It would pass if the health of the worst-off counted under {{ weight(at) }} times that of the best-off.
priority.without: Without that priority, {{ then }}.
priority.not_applied: The priority asked for the worst-off could not be applied. {{ reason }}

# How sure
heading.sureness: How sure we are
sure.basis: "Evidence: {{ as_sentence(basis) }}"
sure.high: The certainty of the evidence is high.
sure.moderate: The certainty of the evidence is moderate.
sure.low: The certainty of the evidence is low.
sure.very_low: The certainty of the evidence is very low.
sure.high_and_clear: The certainty of the evidence is high, and we are confident in this advice.
sure.moderate_and_clear: The certainty of the evidence is moderate, and we are fairly confident in this advice.
sure.low_and_clear: The certainty of the evidence is low, so the model may be too sure.
sure.very_low_and_clear: The certainty of the evidence is very low, so any result is tentative.
sure.chance: The model puts the chance that it is good value at {{ chance(share) }}.
sure.chance_for_them: The model puts the chance that it is good value for them at {{ chance(share) }}.
sure.chance_at_price: At today's price, the model puts the chance that it is good value at {{ chance(share) }}.
sure.chance_on_condition: On the judgments used here, the chance of good value is {{ chance(share) }}.
sure.chance_best: The model puts the chance that it is the best value at {{ chance(share) }}.
sure.chance_to_stay: The model puts the chance that any alternative is better value at {{ chance(share) }}.
sure.chance_better: The model puts the chance that it is better value than {{ comparator }} at {{ chance(share) }}.
sure.unlike_saved_draws: Our simulations differ from those saved in the Excel model. Ask its author why before deciding.
sure.weighted: That allows for extra weight on the worst-off.
sure.run_once: The model was run only once, so we cannot put a chance on this.
sure.no_margins: The analysis has no margins of error, so we cannot put a chance on this.
sure.worth_of_certainty: Better evidence would be worth up to {{ rough_money(total) }} in avoiding a wrong choice.
sure.worth_of_certainty_each: Better evidence would be worth up to {{ rough_money(total) }} per {{ person }} affected.

# The budget
heading.budget: Budget
heading.budget_if_funded: Budget, if funded
budget.cost: It would add {{ money(total) }} to the health budget {{ period }}.
budget.saving: It would save the health budget {{ money(total) }} {{ period }}.
budget.first_year: Year one costs {{ money(first) }}.
budget.first_year_and_peak: Year one costs {{ money(first) }}, rising to {{ money(peak) }} in year {{ in_words(year) }}.
budget.unknown: Not known. The evidence does not say how much of the cost falls on the health budget.
budget.nothing: It would add nothing to the health budget.
budget.slow_start: Only {{ figure(count) }} {{ people }} start within those five years.
budget.may_cost: The saving is not certain, and there could be a net cost.
budget.gross: New spending is {{ money(spending) }}, and savings are {{ money(savings) }}.
budget.at_price: At the price to seek, it would {{ sought }} {{ period }}. At today's price, it would {{ today }}.
budget.adds: cost a net {{ money(total) }}
budget.saves: save {{ money(total) }}
budget.whole_cost: For all {{ figure(count) }} {{ people }}, the cost comes to {{ money(total) }}.
budget.whole_saving: For all {{ figure(count) }} {{ people }}, the saving comes to {{ money(total) }}.
budget.whole_cost_at_price: At today's price, the cost for all {{ figure(count) }} comes to {{ money(total) }} over {{ follow_up(years) }}.
budget.whole_cost_in_time: Over {{ follow_up(years) }}, the cost for all comes to {{ money(total) }}.
budget.whole_saving_in_time: Over {{ follow_up(years) }}, the saving for all comes to {{ money(total) }}.
budget.later_savings: Later savings bring the cost down to {{ money(total) }} over {{ follow_up(years) }}.
budget.later_savings_reverse: Later savings turn the cost into a saving of {{ money(total) }} over {{ follow_up(years) }}.
budget.savings_untimed: The model counts savings at once, but they may come years later.
budget.untimed: We have no figures by year; savings may come later than spending.

# Who pays, who gains
heading.equity: Who pays, who gains
heading.equity_crowd: Who pays, who gains, per {{ figure(count) }} {{ people }}
bearer.productivity: Workers and employers
bearer.out_of_pocket: Households
bearer.informal_care: Unpaid carers
pays.work_gained: "{{ who }} would gain {{ money(total) }} from less lost work."
pays.work_lost: "{{ who }} would lose {{ money(total) }} in lost work."
pays.care_spared: "{{ who }} would be spared care worth {{ money(total) }}."
pays.care_added: "{{ who }} would take on care worth {{ money(total) }}."
pays.saves: "{{ who }} would save {{ money(total) }}."
pays.gains: "{{ who }} would gain {{ money(total) }}."
pays.more: "{{ who }} would pay {{ money(total) }} more."
pays.cost_falls: It would save {{ money(total) }} in {{ costs([category]) }}.
pays.cost_rises: It would add {{ money(total) }} to {{ costs([category]) }}.
pays.worst_off_share: The worst-off group would pay {{ money(total) }} of that.
pays.period: Those figures cover {{ follow_up(years) }}.
follow_up.each: each {{ person }}'s next {{ duration(years) }}
displaced.lead: But total health would fall.
displaced.health: Spent on other care, {{ the_money }} could buy an estimated {{ health(total) }}.
displaced.health_against: Spent on other care, {{ the_money }} could buy an estimated {{ health(total) }}, against {{ figure(gain) }} here.
displaced.other_unit: Spent on other care, {{ the_money }} could do as much good as an estimated {{ health(total) }}.
displaced.cost: the health budget's money
displaced.cost_at_price: the cost at today's price
displaced.saving: the health budget's saving
displaced.cost_today: the cost that is left once later savings count for less
displaced.saving_today: the saving that is left once later costs count for less
gap.narrows: The health gap between the worst-off and best-off groups would narrow.
gap.widens: The health gap between the worst-off and best-off groups would widen.

# What would change the advice
heading.change: What would change this
lever.any: If {{ condition }}, {{ then }}.
lever.unlikely: If {{ condition }}, which is possible but unlikely, {{ then }}.
lever.scenario: On another assumption ({{ scenario(called) }}), {{ then }}.
lever.robust: No single plausible change that we tested reverses the advice.
lever.only_together: No single plausible change reverses the advice, though several together could.
lever.nearest: It would take something unlikely, such as if {{ condition }}.
lever.small_changes: Small changes in cost or in effect would tip it either way.
lever.small_changes_between: Small changes in cost or in effect would tip the choice between the two.
lever.likely_at_price: Cutting the price from {{ bare_price(now) }} to {{ safe_price(at) }} would raise the chance that it is good value to 70%.
lever.likely_at_saving: A saving of {{ rough_money(each) }} per {{ person }} would raise the chance that it is good value to 70%.
lever.clear_if_free: If it were free, it would clearly be worth having.
lever.untested: The model is too large to test {{ listed(kinds, "or") }} here.
untested.price: prices
untested.price_under: the price under other assumptions
untested.productivity_method: how lost work is counted
untested.scenario: its scenarios
untested.input: the inputs
untested.discount_rate: discount rates
if.friction_cost: only the first months of lost work counted
if.human_capital: all lost work counted
if.severity: severe illness got extra weight, as NICE gives it
if.no_severity: severe illness got no extra weight
if.own_price_rose: the price rose past {{ safe_price(at) }}
if.own_price_fell: the price fell to {{ safe_price(at) }}
if.price_rose: "{{ input(called) }} rose past {{ input_value(called, at) }}"
if.price_fell: "{{ input(called) }} fell to {{ input_value(called, at) }}"
if.input_were: "{{ input(called) }} were {{ input_value(called, at) }} rather than {{ input_value(called, now) }}"
if.input_higher: "{{ input(called) }} were {{ percent(share) }} higher than estimated"
if.input_lower: "{{ input(called) }} were {{ percent(share) }} lower than estimated"
if.gain_smaller: the health gain were {{ percent(share) }} smaller
if.gain_larger: the health gain were {{ percent(share) }} larger
if.its_gain_smaller: the health gain from {{ name(choice) }} were {{ percent(share) }} smaller
if.its_gain_larger: the health gain from {{ name(choice) }} were {{ percent(share) }} larger
if.discount_rate: each later year counted {{ rate(at) }} less, rather than {{ rate(now) }}
if.discount_rates: each later year counted {{ rate(at) }} less, for costs and health alike
if.limit_over: the limit were over {{ ratio(at) }} a {{ unit }}
if.limit_under: the limit were under {{ ratio(at) }} a {{ unit }}
if.priority_over: gains for the worst-off counted over {{ weight(at) }} times as much
if.priority_under: gains for the worst-off counted under {{ weight(at) }} times as much
if.wider_costs_smaller: the effect on {{ costs(categories) }} were under {{ percent(share) }} of our estimate
if.wider_costs_counted: we counted over {{ percent(share) }} of the effect on {{ costs(categories) }}
if.other_costs_counted: the costs counted moved {{ percent(share) }} of the way to {{ costs(categories) }}
if.cost_more: "{{ name(choice) }} cost {{ exact_money(each) }} more per {{ person }} than estimated"
if.cost_less: "{{ name(choice) }} cost {{ exact_money(each) }} less per {{ person }} than estimated"

# The author's parts
heading.risks: Risks
heading.next_step: Next step
heading.perspective: Whose {{ at_issue }} count
author.next_step_left_out: The author's next step was written for different advice, so it is left out.

# The table of options
table.title: The options
table.option: Option
table.advised: "{{ called }} (advised)"
table.others: Others' health
table.five_years: Health budget, five years
table.total_cost: Total cost
table.in_all: Health budget, in all
table.chance: Chance of best value
table.note: Against {{ comparator }}, for all {{ figure(count) }} {{ people }}.
table.note_unknown: Against {{ comparator }}, per {{ figure(count) }} {{ people }}.

# The value judgments
judged.heading: "Value judgments:"
judged.healthy_year: A healthy year (one in full health) is valued at {{ exact_money(wtp) }}.
judged.healthy_year_above: A healthy year (one in full health) is valued at the limit above.
judged.limit: A {{ unit }} is valued at {{ exact_money(wtp) }}.
judged.limit_above: A {{ unit }} is valued at the limit above.
judged.budget_only: Only health spending counts.
judged.wider_costs: Wider costs count.
judged.priority: The health of the worst-off counts {{ weight(now) }} times.
judged.severity: Gains in this illness count {{ figure(times) }} times.
judged.not_severe: This illness is not severe enough for extra weight.
judged.discount: Each later year counts {{ rate(both) }} less, except in budgets and counts.
judged.discount_in_all: Each later year counts {{ rate(both) }} less, in every total.
judged.discounts_in_all: Each later year counts {{ rate(for_health) }} less for health and {{ rate(for_costs) }} for costs, in every total.
judged.discounts: Each later year counts {{ rate(for_health) }} less for health and {{ rate(for_costs) }} for costs, except in budgets and counts.
judged.discount_but_budgets: Each later year counts {{ rate(both) }} less, except in budgets.
judged.discounts_but_budgets: Each later year counts {{ rate(for_health) }} less for health and {{ rate(for_costs) }} for costs, except in budgets.
judged.by_reader: The reader set some of these; the brief's second page says which.
judged.by_preset: Made under {{ source }}.

# The large figures that a host's template may show
glance.yes: "Yes"
glance.for_some: Yes, for some groups
glance.no: "No"
glance.price: Not at this price
glance.depends: Turns on a judgment
glance.study: Study it first
glance.close: Too close to call
glance.alone: Nothing to compare
tile.heading: With {{ option }}
tile.health_gained: Health gained
tile.health_lost: Health lost
tile.ratio: Cost for each {{ unit }}
tile.limit: "limit: {{ limit }}"
tile.cost: Health budget cost
tile.saving: Health budget saving
tile.people: for {{ figure(count) }} {{ people }}
story.nothing: There is nothing to add to the reasons above.
