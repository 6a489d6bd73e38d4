salmon_non_return_catch:
  type: share
  default: 0.3
  meaning: The salmon catch of a licence holder who made no return, as a share of that of one who did.
  origin: W27 section 9.2.3.
sea_trout_non_return_catch:
  type: share
  default: 0.5
  meaning: The sea trout catch of a licence holder who made no return, as a share of that of one who did.
  origin: W27 section 9.2.3.
undeclared_catch_cv:
  type: number
  default: 0.3
  minimum: 0
  meaning: The relative error of the catch that raising adds.
  origin: A catchstats assumption.
default_exploitation_rate:
  type: share
  default: 0.25
  minimum: 0.001
  meaning: The share of the run that rods catch, where no count or stated rate tells it.
  origin: >-
    The median of the 21 salmon rivers in W27 Table 28, as a share of the run above the nets.
    Using it for sea trout is a catchstats assumption.
default_exploitation_spread:
  type: number
  default: 0.9
  minimum: 0.01
  meaning: How far a river's usual fishing pressure may lie from the default, as a standard deviation of its logarithm.
  origin: The spread of the same 21 rivers in W27 Table 28.
default_exploitation_shared:
  type: share
  default: 0.25
  meaning: The share of that variance that is an error in the default itself, and so does not average out in a total of many rivers.
  origin: A catchstats assumption.
yearly_exploitation_spread:
  type: number
  default: 0.3
  minimum: 0
  meaning: How much fishing pressure varies between years about a stated or default rate, as a standard deviation of its logarithm.
  origin: A catchstats assumption.
stated_rate_cv:
  type: number
  default: 0.25
  minimum: 0
  meaning: The relative error of a stated exploitation rate that gives none of its own.
  origin: A catchstats assumption.
exploitation_predictors:
  type: list
  default: [effort, river_size, catch, released_share]
  choices: [effort, river_size, catch, released_share]
  meaning: What may explain the differences in exploitation among counted rivers and years. With none, their rates are pooled.
  origin: Effort and river size are from W64 section 5.3. The others are a catchstats choice.
missed_fish_cv:
  type: number
  default: 0.25
  minimum: 0
  meaning: The relative error of the number of fish that a count misses, where its efficiency is under 1.
  origin: A catchstats assumption.
release_mortality:
  type: share
  default: 0.1
  meaning: The share of released fish that die of it.
  origin: A catchstats assumption. The sources give no value.
in_river_survival:
  type: share
  default: 0.9
  meaning: The share of the fish left by the rods that live to spawn.
  origin: A catchstats assumption. The sources give no value.
loss_cv:
  type: number
  default: 0.4
  minimum: 0
  meaning: The relative error of the release mortality, and of the share lost in the river.
  origin: A catchstats assumption.
eggs_per_spawner_cv:
  type: number
  default: 0.1
  minimum: 0
  meaning: The relative error of the female share and fecundity together.
  origin: A catchstats assumption.
run_draws:
  type: integer
  default: 1000
  minimum: 100
  maximum: 100000
  meaning: The number of random draws behind each interval of a run, spawners or eggs.
  origin: A catchstats convention.
rod_catch_model:
  type: integer
  default: 3
  minimum: 1
  maximum: 5
  meaning: Which of W64's rod-catch models gives the expected catches and classes in the reports.
  origin: Model 3 is the best fit in W64 section 5.4, and needs no net catches.
catchability_change:
  type: share
  default: 0.035
  meaning: The share of its benchmark value by which catchability rises or falls each year, in the scenarios of a run's trend.
  origin: W27 section 9.2.3.
