<script setup lang="ts">
import { computed } from 'vue';
import type { ModelView } from '../../../app/api/items.ts';
import { QUANTITY_FACTS } from '../../../app/grid/solution.ts';
import type { LearnedQuantity } from '../../../app/learn/model-summary.ts';
import {
  biasChart,
  learnedQuantities,
  trainingChart,
  trustChart,
  weightChart,
  weightOverviewChart,
} from '../../../app/report/charts/learning.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useCase } from '../../composables/network.ts';
import { useQueryChoice } from '../../composables/query.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import ToolSelect from '../../forms/ToolSelect.vue';
import TableCard from '../../tables/TableCard.vue';
import FactCard from '../../ui/FactCard.vue';
import TabbedView from '../../ui/TabbedView.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import {
  CANDIDATE_COLUMNS,
  learnedColumns,
  learnedOverlays,
  learnedValues,
  trainingFacts,
} from './model-tables.ts';

const TABS = [
  { key: 'trust', label: 'What is trusted' },
  { key: 'weights', label: 'Weights and biases' },
  { key: 'network', label: 'On the network' },
  { key: 'training', label: 'Training' },
];

const { model, learned } = defineProps<{ model: ModelView; learned: LearnedQuantity[] }>();
const loadedCase = useCase(() => model.caseId);
const quantity = useQueryChoice('quantity', () => learnedQuantities(learned));
const quantities = computed(() =>
  learnedQuantities(learned).map((value) => ({ value, label: QUANTITY_FACTS[value].label })),
);
const chosen = computed(() => learned.filter((entry) => entry.quantity === quantity.value));
const table = computed(() => ({
  columns: loadedCase.value ? learnedColumns(loadedCase.value, quantity.value) : [],
  rows: loadedCase.value ? learnedValues(chosen.value) : [],
}));
const overlays = computed(() => learnedOverlays(chosen.value));
</script>

<template>
  <TabbedView :tabs="TABS">
    <template #trust>
      <div class="columns fill">
        <ChartCard
          v-if="model.settings.sources.length > 1"
          title="Which source is trusted for what"
          :help="TERMS.trust.text"
          :build="(theme) => trustChart(learned, theme)"
        />
        <ChartCard
          title="Median weight by quantity"
          :help="TERMS.weight.text"
          :build="(theme) => weightOverviewChart(learned, theme)"
        />
      </div>
    </template>
    <template #weights>
      <ToolSelect v-model="quantity" label="Quantity" :options="quantities" />
      <div class="columns fill weights">
        <ChartCard
          title="Weights"
          :help="TERMS.weight.text"
          :build="(theme) => weightChart(learned, quantity, theme)"
        />
        <TableCard class="tall" title="Values" v-bind="table" />
        <ChartCard
          title="Biases"
          :help="TERMS.bias.text"
          :build="(theme) => biasChart(learned, quantity, theme)"
        />
      </div>
    </template>
    <template #network>
      <ToolSelect v-model="quantity" label="Quantity" :options="quantities" />
      <WhenLoaded v-slot="{ value }" :loaded="loadedCase">
        <NetworkCard
          class="fill"
          :title="`${QUANTITY_FACTS[quantity].label} on the network`"
          :case-id="model.caseId"
          :grid="value"
          :overlays
        />
      </WhenLoaded>
    </template>
    <template #training>
      <div class="columns fill training">
        <ChartCard
          class="tall"
          title="Voltage error in training and validation"
          :help="TERMS.validation.text"
          :build="(theme) => trainingChart(model.record.history, theme)"
        />
        <TableCard
          title="Candidates"
          :columns="CANDIDATE_COLUMNS"
          :rows="model.record.candidates"
          :stresses="(row) => row.chosen"
          empty="This recipe has no candidates to choose from."
        />
        <FactCard title="Details" :facts="trainingFacts(model)" />
      </div>
    </template>
  </TabbedView>
</template>

<style scoped>
.weights,
.training {
  --columns: minmax(0, 3fr) minmax(0, 2fr);
  --least-height: 440px;
}

.tall {
  grid-row: span 2;
}
</style>
