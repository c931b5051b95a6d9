select region, holder as ancestor, holder_level as ancestor_level
from {{ ref('cohortes', 'region_holders') }}
