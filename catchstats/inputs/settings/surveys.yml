shortest_unfinished_hours:
  type: number
  default: 0.5
  minimum: 0
  meaning: An interview with an angler who is still fishing counts towards the catch rate only after this many hours.
  origin: Hoenig, Jones, Pollock, Robson and Wade (1997).
fishing_day_hours:
  type: number
  default: 14
  minimum: 1
  maximum: 24
  meaning: The length of the fishing day, for a count of anglers that does not give it.
  origin: The Lune creel survey ran from 5 am to 7 pm (W27 section 1.3.3).
