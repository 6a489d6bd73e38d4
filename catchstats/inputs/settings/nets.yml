minimum_licensees:
  type: integer
  default: 3
  minimum: 1
  meaning: The fewest licensees or anglers that a published figure may rest on. 1 withholds nothing.
  origin: A catchstats convention. With two, each could work out the other's catch.
