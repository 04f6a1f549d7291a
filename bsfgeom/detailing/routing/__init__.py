"""Find room for bars among obstacles: the legs of saddles and hangers, long bars and rows of links.

Nothing here knows a product or a kind of member.
"""
