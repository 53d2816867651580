<script setup lang="ts">
import type { ScenarioView } from '../../../app/api/items.ts';
import type { Loaded } from '../../composables/loaded.ts';
import { useNetwork } from '../../composables/network.ts';
import { STATUS_TONES } from '../../tables/columns.ts';
import FactTiles from '../../ui/FactTiles.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { resultFacts } from './figures.ts';
import ScenarioTabs from './ScenarioTabs.vue';

const { caseId, warnings = [] } = defineProps<{
  caseId: number;
  view: Loaded<ScenarioView>;
  warnings?: string[];
  /** The bus to show at first on the diagram. */
  bus?: number;
}>();
const network = useNetwork(() => caseId);
</script>

<template>
  <WhenLoaded v-slot="{ value: scenario }" :loaded="view">
    <ToneBanner
      :tone="STATUS_TONES[scenario.result.status]"
      :headline="scenario.result.verdict"
      :points="
        [...new Set([...scenario.result.notes, ...warnings])].filter(
          (note) => !scenario.result.verdict.includes(note),
        )
      "
    />
    <template v-if="scenario.result.status !== 'failed'">
      <FactTiles :facts="resultFacts(scenario.result)" />
      <WhenLoaded v-slot="{ value }" :loaded="network">
        <ScenarioTabs :case-id :network="value" :scenario :assessment="scenario.result.assessment" :bus />
      </WhenLoaded>
    </template>
    <p v-else class="muted">
      There is no operating point to show. Try another method or source, or check that the solution belongs to
      these loads.
    </p>
  </WhenLoaded>
</template>
