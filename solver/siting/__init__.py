"""The siting study: which chargers several companies should build together, and who pays what.

It follows Koç, Jabali, Mendoza and Laporte (2019), "The electric vehicle routing problem with shared charging
stations", sections 4.4 to 4.7. A driver makes a `Design`, runs `rounds.search` for each case of each round, in any
order within a round, and then calls `conclude`. `studying.study` does so on threads.
"""
