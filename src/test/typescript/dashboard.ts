// A dashboard as it is written in a JSON file, with each kind of panel's own options.

import type { AnnotationQuery, Dashboard, FieldConfig, Panel } from '@grafana/schema';
import type * as Stat from '@grafana/schema/dist/esm/raw/composable/stat/panelcfg/x/StatPanelCfg_types.gen';
import type * as States from '@grafana/schema/dist/esm/raw/composable/statetimeline/panelcfg/x/StateTimelinePanelCfg_types.gen';
import type * as Series from '@grafana/schema/dist/esm/raw/composable/timeseries/panelcfg/x/TimeSeriesPanelCfg_types.gen';

/** JSON holds an enum's value, where TypeScript wants its member. */
type Written<T> = T extends string ? `${T}` : T extends object ? { [K in keyof T]: Written<T[K]> } : T;

/** The schema leaves queries to each data source. */
type Target = { refId: string; expr: string; legendFormat: string; instant?: boolean };
type Annotation = AnnotationQuery & { expr: string; step: string; titleFormat: string; textFormat: string };

type Kind<Type, Options, Custom> = Omit<Panel, 'type' | 'description' | 'options' | 'fieldConfig' | 'targets'> & {
  type: Type;
  description: string;
  targets: Target[];
  options?: Partial<Options>;
  fieldConfig: {
    defaults: Omit<FieldConfig, 'custom' | 'unit'> & { unit: string; custom?: Custom };
    overrides: NonNullable<Panel['fieldConfig']>['overrides'];
  };
};

export type DashboardFile = Written<
  Omit<Dashboard, 'panels' | 'annotations'> & {
    annotations: { list: Annotation[] };
    panels: (
      | Kind<'stat', Stat.Options, never>
      | Kind<'state-timeline', States.Options, States.FieldConfig>
      | Kind<'timeseries', Series.Options, Series.FieldConfig>
    )[];
  }
>;
