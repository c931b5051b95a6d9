select scenario, topic, kind, note
from notes
order by all
